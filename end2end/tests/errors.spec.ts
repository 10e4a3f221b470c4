// Links and requests that cannot be served end on a page that says what to do.

import { expect, test } from "../fixtures/journey.js";
import { listen } from "../fixtures/loopback.js";
import type { Visitor } from "../fixtures/visitor.js";

async function expectReferenceInLog(visitor: Visitor): Promise<void> {
  const reference = await visitor.main.locator(".reference code").innerText();
  expect(reference).toMatch(/^\w{8,}$/);
  await expect.poll(() => visitor.demo.log()).toContain(reference);
}

async function expectProblem(visitor: Visitor, title: string): Promise<void> {
  await expect(visitor.alert.getByRole("heading")).toHaveText(title);
  await expect(visitor.page).toHaveTitle(`${title} · Contoso`);
  await expect(visitor.control("Back to the portal")).toHaveAttribute("href", `${visitor.demo.portal}/`);
  await expectReferenceInLog(visitor);
}

test("a cut, an altered and an unknown address each get their own page", async ({ visitor, expectStatus }) => {
  const link = await visitor.signedLink("/signin?returnUrl=%2Fapis");
  expectStatus(400);
  await visitor.open(link.slice(0, link.indexOf("&sig=")));
  await expectProblem(visitor, "This link is incomplete");
  expectStatus(403);
  await visitor.open(link.replace("apis", "products"));
  await expectProblem(visitor, "This link cannot be verified");
  expectStatus(404);
  await visitor.openSite("/no/such/page");
  await expectProblem(visitor, "Page not found");
});

test("another person's links change nothing, and offer to switch accounts", async ({
  member,
  anotherBrowser,
  sandbox,
  expectStatus,
}) => {
  const colleague = await anotherBrowser();
  await colleague.register();
  const key = await colleague.subscribe();
  const [held] = await sandbox.subscriptions(colleague.person.email);

  expectStatus(403);
  for (const path of ["/delegation-closeAccount", `/delegation-unsubscribe?subscriptionId=${held?.name}`]) {
    await member.open(await colleague.signedLink(path));
    await expectProblem(member, "This link is for another account");
  }
  expect(await sandbox.echo(key)).toBe(200);

  await member.press("Sign out and continue");
  member.person = colleague.person;
  await member.signIn();
  await expect(member.heading).toHaveText("Cancel this subscription?");
});

test("a form on another site gets 403, even with the right token", async ({ member, sandbox, expectStatus }) => {
  await member.openSite("/account/profile");
  const token = member.main.locator("input[type=hidden]");
  const form = `<link rel="icon" href="data:,"><main><form method="post" action="${member.demo.site}/account/profile">
    <input name="${await token.getAttribute("name")}" value="${await token.inputValue()}">
    <input name="first_name" value="Eve"><input name="last_name" value="Dropper"><button>Win a prize</button>`;
  const otherSite = await listen((_, response) => response.setHeader("content-type", "text/html").end(form));
  try {
    await member.open(otherSite.origin);
    expectStatus(403);
    await member.press("Win a prize");
  } finally {
    otherSite.close();
  }
  await expectProblem(member, "This request came from another site");
  expect(await sandbox.users(member.person.email)).toMatchObject([{ properties: { firstName: "Ada" } }]);
  await member.openSite("/account/profile");
  await expect(member.field("First name")).toHaveValue("Ada");
});

test("while Azure is down a sign-in says whose fault it is, and works afterwards", async ({
  member,
  context,
  sandbox,
  expectStatus,
}) => {
  await context.clearCookies();
  await member.openPortal("/signin?returnUrl=%2Fapis");
  await sandbox.setSwitches({ faults: [{ kind: "unavailable" }] });
  expectStatus(503);
  await member.signIn();
  await expect(member.alert).toContainText("The fault is on our side");
  await expectReferenceInLog(member);
  await expect(member.field("E-mail address")).toHaveValue(member.person.email);

  await sandbox.setSwitches({});
  await member.signIn();
  await member.expectInPortal("/apis");
});

test("an order that Azure cannot take at once is finished while the person watches", async ({ member, sandbox }) => {
  await member.startOrder("Unlimited");
  await sandbox.setSwitches({ faults: [{ kind: "unavailable", method: "PUT" }] });
  await member.press("Subscribe");
  await expect(member.heading).toHaveText("We are setting up Unlimited");
  await sandbox.setSwitches({});
  expect(await sandbox.echo(await member.shownKey())).toBe(200);
  expect(await sandbox.subscriptions(member.person.email)).toHaveLength(1);
});
