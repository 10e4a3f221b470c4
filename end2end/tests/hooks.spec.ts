// The owner's own system checks sign-ups and orders, and hears of what happens.

import { expect, test as base } from "../fixtures/journey.js";
import { OwnerSystem } from "../fixtures/owner-system.js";

const test = base.extend<{ owner: OwnerSystem; onSilence: string }, { system: OwnerSystem }>({
  system: [
    async ({}, use) => {
      const system = await OwnerSystem.start();
      await use(system);
      system.close();
    },
    { scope: "worker" },
  ],
  owner: async ({ system }, use) => {
    await use(system);
    system.answer = () => ({ accept: true });
    expect(system.unverified).toEqual([]);
  },
  onSilence: ["", { option: true }],
  settings: ({ owner, onSilence }, use) =>
    use({
      toml: `[validation]\n${owner.endpoint("/validate")}\ntimeout_seconds = 2\n${onSilence}
        [[webhooks]]\n${owner.endpoint("/events")}
        [[webhooks]]\n${owner.endpoint("/departures")}\nevents = ["account.deleted"]`,
    }),
});

test("the owner refuses a sign-up at a field, is silent, and then accepts", async ({
  visitor,
  owner,
  sandbox,
  expectStatus,
}) => {
  const { email, password } = visitor.person;
  owner.answer = () => ({ accept: false, field: "email", message: "Use the address in your <contract>." });
  await visitor.openPortal("/signup");
  await visitor.fillSignUp();
  await visitor.press("Create account");
  await expect(visitor.field("E-mail address")).toHaveAccessibleDescription("Use the address in your <contract>.");
  const asked = owner.received("/validate", email);
  expect(asked).toMatchObject([{ type: "account.validate", data: { account: { first_name: "Ada", language: "en" } } }]);
  expect(JSON.stringify(asked)).not.toContain(password);

  owner.answer = () => "silence";
  expectStatus(503);
  await visitor.fill({ Password: password });
  await visitor.press("Create account");
  await expect(visitor.alert).toContainText("The fault is on our side");
  expect(await sandbox.inbox(email)).toEqual([]);

  owner.answer = () => ({ accept: true });
  await visitor.signUp();
  await visitor.expectInPortal();
});

test("the owner's objection to an order shows on the step that asks", async ({ member, owner, sandbox }) => {
  await member.startOrder("Insights");
  await member.fill({ "Project name": "Secret" });
  await member.field("Just exploring").check();
  await member.press("Continue");
  owner.answer = () => ({ accept: false, field: "project", message: "We know of no such project." });
  await member.press("Subscribe");
  await expect(member.field("Project name")).toHaveAccessibleDescription("We know of no such project.");
  expect(await sandbox.subscriptions(member.person.email)).toEqual([]);

  owner.answer = () => ({ accept: true });
  await member.fill({ "Project name": "Loom" });
  await member.press("Continue");
  await member.press("Subscribe");
  await expect(member.heading).toHaveText("You are subscribed to Insights");
  expect(owner.received("/validate", member.person.email).at(-1)).toMatchObject({
    type: "subscription.validate",
    data: { subscription: { product_id: "insights" }, order: { answers: { project: "Loom", stage: "idea" } } },
  });
});

test("webhooks follow an account from start to end, and a failed one comes again", async ({
  member,
  owner,
  sandbox,
}) => {
  const { email, password } = member.person;
  const account = { apim_user_id: await sandbox.userId(email), first_name: "Ada", blocked: false };
  expect(await owner.event("account.created", email)).toMatchObject([{ data: { account } }]);

  let failures = 1;
  owner.answer = ({ type }) => (type === "subscription.created" && failures-- > 0 ? 500 : { accept: true });
  const key = await member.subscribe();
  const [failed, repeated] = await owner.event("subscription.created", email, 2);
  expect(repeated).toEqual(failed);
  expect(repeated).toMatchObject({ data: { subscription: { state: "active", previous_state: null } } });

  await member.openSite(`/account/subscription/cancel?id=${(await sandbox.subscriptions(email))[0]?.name}`);
  await member.press("Cancel subscription");
  const subscription = { product_id: "unlimited", state: "cancelled", previous_state: "active" };
  expect(await owner.event("subscription.cancelled", email)).toMatchObject([{ data: { subscription } }]);

  await member.press("Edit profile");
  await member.fill({ "Last name": "King" });
  await member.press("Save");
  expect(await owner.event("account.updated", email)).toMatchObject([{ data: { account: { last_name: "King" } } }]);

  await member.openSite("/account/close");
  await member.fill({ Password: password });
  await member.press("Close account");
  await owner.event("account.deleted", email);
  await expect.poll(() => owner.received("/departures", email)).toMatchObject([{ type: "account.deleted" }]);
  expect(JSON.stringify(owner.received("/events", email))).not.toContain(key);
});

test.describe("where silence means yes", () => {
  test.use({ onSilence: 'on_silence = "accept"' });

  test("a broken hook holds nobody up, and a refusal still counts", async ({ member, owner }) => {
    await member.openPortal("/delegation-subscribe?productId=unlimited");
    owner.answer = () => ({ accept: false });
    await member.press("Subscribe");
    await expect(member.alert).toHaveText("Contoso cannot accept this request.");
    owner.answer = ({ path }) => (path === "/validate" ? 502 : 204);
    await member.press("Subscribe");
    await expect(member.heading).toHaveText("You are subscribed to Unlimited");
  });
});
