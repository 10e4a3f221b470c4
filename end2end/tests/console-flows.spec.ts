// The flow editor: building a flow, its preview, and its files and versions.

import { readFileSync } from "node:fs";
import { expect, goTo, row, test } from "../fixtures/owner.js";
import type { Visitor } from "../fixtures/visitor.js";

async function download(owner: Visitor, name: string): Promise<string> {
  const [file] = await Promise.all([owner.page.waitForEvent("download"), owner.control(name).click()]);
  expect(file.suggestedFilename()).toMatch(/\.toml$/);
  return readFileSync(await file.path(), "utf8");
}

async function upload(owner: Visitor, source: string): Promise<void> {
  const file = { name: "flow.toml", mimeType: "application/toml", buffer: Buffer.from(source) };
  await owner.field("A TOML file to replace the draft").setInputFiles(file);
  await owner.press("Upload");
}

test("an owner builds and publishes a flow, approves a request made through it, and the key works", async ({
  owner,
  member,
  sandbox,
}) => {
  const { email } = member.person;
  await owner.openSite("/console/flows");
  await owner.press("Unlimited");
  await owner.field("Approval").selectOption("An owner approves each request");
  await owner.press("Add a page of questions");
  await owner.fill({ "Title (English)": "Your use", "Title (Deutsch)": "Ihre Nutzung" });
  await owner.press("New question");
  await owner.field("Kind").selectOption("One choice");
  await owner.fill({ "Question (English)": "Who is it for?" });
  await owner.fill({ "Option 1 (English)": "Us", "Option 2 (English)": "Clients" });
  await owner.field("An answer is required").check();
  await owner.press("Add a question");
  await owner.fill({ "Question (English)": "Which clients?" });
  await owner.field("An answer is required").check();
  await owner.field("Depends on").selectOption("Who is it for?");
  await owner.fill({ Answers: "clients" });

  await owner.press("Save and try");
  await expect(owner.main).toContainText("This is a trial of the draft.");
  await owner.field("Us").check();
  await owner.press("Continue");
  await expect(owner.main.locator("dd")).toHaveText(["Us"]);
  await owner.press("Request subscription");
  await expect(owner.notice).toHaveText("The trial is finished. Nobody was subscribed.");
  expect(await sandbox.subscriptions(owner.person.email)).toEqual([]);
  await owner.press("Publish");
  await expect(owner.notice).toHaveText("Version 1 is published. New orders start on it.");

  await member.startOrder("Unlimited");
  await member.field("Clients").check();
  await member.press("Continue");
  await expect(member.field("Which clients?")).toBeVisible();
  await member.fill({ "Which clients?": "Weavers" });
  await member.press("Continue");
  await member.press("Request subscription");
  await expect(member.heading).toHaveText("Your request is waiting for approval");

  await goTo(owner, "Approvals");
  const request = owner.page.getByTestId("request").filter({ hasText: email });
  await expect(request.locator("dd")).toHaveText(["Clients", "Weavers"]);
  await owner.press(`Approve ${email}`);
  await expect(owner.notice).toHaveText("Done. The holder is told by mail.");
  await expect(request).toHaveCount(0);

  const approval = await sandbox.openMail(email, /is approved/);
  await member.open(/Get your keys:\n(\S+)/.exec(approval.text)?.[1] ?? "");
  await member.page.getByRole("group", { name: "Primary key" }).getByText("Show").click();
  expect(await sandbox.echo(await member.shownKey())).toBe(200);
});

test("the preview follows typing, and its conditional question works", { tag: "@script" }, async ({ owner }) => {
  const preview = owner.page.getByRole("region", { name: "Preview" });
  await owner.openSite("/console/flow?product=insights");
  await owner.main.getByRole("button", { name: /^On-call address/ }).click();
  await owner.settle();
  await owner.fill({ "Question (English)": "Who is on call?" });
  await expect(preview).toContainText("Who is on call?");
  await expect(owner.field("Question (English)")).toBeFocused();

  const conditional = preview.getByLabel("Who is on call?");
  await expect(conditional).toBeHidden();
  await preview.getByLabel("Tell us about outages").check();
  await expect(conditional).toBeVisible();

  await owner.fill({ Answers: "perhaps" });
  await expect(preview).toContainText("These need mending");
  await owner.page.reload();
  await expect(owner.field("Question (English)")).toHaveValue("On-call address");
});

test("a flow is downloaded, changed, uploaded, published and rolled back", async ({ owner, demo }) => {
  const serving = (): string => demo.run("flows", "export", "marketplace").stdout;
  await owner.openSite("/console/flow/versions?product=marketplace");
  const original = await download(owner, "Download Version 1");
  expect(original).toBe(serving());

  await upload(owner, original.replace('product = "marketplace"', 'product = "pro"'));
  await expect(owner.alert).toContainText("This file is for the product “pro”. Nothing was changed.");

  const changed = `# Geprüft.\napproval = "owner"\n${original}`;
  await upload(owner, changed);
  await expect(owner.notice).toHaveText("The file is now the draft. Publish it when you are ready.");
  await expect(owner.field("Approval")).toHaveValue("owner");
  expect(serving()).toBe(original);
  await owner.press("Publish");
  await owner.press("Versions and files");
  await expect(row(owner, "Version 2")).toContainText(/owner@example\.com.*Serving/s);
  expect(await download(owner, "Download Version 2")).toBe(changed);

  await owner.press("Roll back to this Version 1");
  await expect(row(owner, "Version 3")).toContainText("Serving");
  expect(serving()).toBe(original);
});
