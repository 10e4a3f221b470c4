// The demo's questionnaire and its invoiced plan, and moving about in the wizard.

import { expect, test } from "../fixtures/journey.js";

test("a questionnaire checks each kind of field, and adds a step for some answers", async ({
  member,
  page,
  sandbox,
}) => {
  const progress = page.getByRole("navigation", { name: "Progress" });
  await member.startOrder("Insights");
  await expect(progress).toContainText("Step 1 of 2");
  await member.fill({ "Project name": "ab", "Anything else? (optional)": "</textarea> & more" });
  await member.field("Stock").check();
  await member.field("Forecasts").check();
  await member.press("Continue");
  await expect(member.alert).toHaveText(["Use at least 3 characters.", "Choose one of these."]);
  await expect(member.field("Stock")).toBeChecked();
  await member.fill({ "Project name": "Difference engine" });
  await member.field("In production").check();
  await member.press("Continue");

  await expect(progress).toContainText("Step 2 of 3");
  await member.field("Tell us about outages").check();
  await member.fill({ "Calls a day": "0", "Website (optional)": "example" });
  await member.press("Continue");
  await expect(member.alert).toHaveText(["Enter 1 or more.", /Enter a web address/, "Fill this in."]);
  await member.fill({
    "Calls a day": "25000",
    "Website (optional)": "https://example.com",
    "On-call address": "ops@example.com",
  });
  await member.press("Continue");
  await expect(member.main.locator("dd")).toHaveText([
    ...["Difference engine", "In production", "Stock, Forecasts", "</textarea> & more"],
    ...["25,000", "https://example.com", "Yes", "ops@example.com"],
  ]);

  await member.press("Edit Your project");
  await member.field("In development").check();
  await member.fill({ "Planned launch": "2031-03-09" });
  await member.press("Continue");
  await expect(member.fact("Planned launch")).toHaveText("9 Mar 2031");
  await expect(member.fact("Calls a day")).toHaveCount(0);
  await member.press("Subscribe");
  expect(await sandbox.echo(await member.shownKey())).toBe(200);
});

test("an invoiced plan survives Back, a reload and a change of device", async ({
  member,
  page,
  anotherBrowser,
  sandbox,
}) => {
  await member.startOrder("Pro");
  await page.getByRole("radio", { name: /^Monthly €49\.00 per month First 14 days free/ }).check();
  await member.press("Continue");
  await member.field("An internal tool").check();
  await member.press("Continue");
  await expect(member.field("E-mail address for invoices")).toHaveValue(member.person.email);
  await member.fill({ Company: "Analytical Engines", "VAT id (optional)": "DE12" });
  await member.press("Back");
  await expect(member.field("An internal tool")).toBeChecked();
  await page.goBack();
  await page.reload();
  await expect(member.field("Company")).toHaveValue("Analytical Engines");

  const phone = await anotherBrowser(member.person);
  await phone.openSite("/account");
  await phone.signIn();
  await phone.press("Resume your order Pro");
  await expect(phone.field("Company")).toHaveValue("Analytical Engines");
  await phone.fill({ "Postal address": "Unter den Linden 1\n10117 Berlin" });
  await phone.field("Country").selectOption("Germany");
  await phone.press("Continue");
  await expect(phone.alert).toHaveText(/not the form of a VAT id/);
  await phone.fill({ "VAT id (optional)": "de 136 695 976" });
  await phone.press("Continue");
  await expect(phone.fact("VAT id")).toHaveText("DE136695976");

  await phone.press("Edit Choose a plan");
  await phone.page.getByRole("radio", { name: /^Yearly/ }).check();
  await phone.press("Continue");
  await expect(phone.main.locator(".total")).toHaveText(/Yearly · By invoice\s*€490\.00 per year/);
  await phone.field("I accept the terms of use").check();
  await phone.press("Subscribe and pay");
  expect(await sandbox.echo(await phone.shownKey())).toBe(200);

  await member.openSite("/account");
  await expect(page.getByTestId("subscription")).toContainText(/^Pro\s*Yearly · €490\.00 per year\s*Active/);
  await member.press("Subscribe Pro");
  await page.getByRole("radio", { name: /^Monthly/ }).check();
  await member.press("Continue");
  await member.field("An internal tool").check();
  await member.press("Continue");
  await expect(member.field("Postal address")).toHaveValue("Unter den Linden 1\n10117 Berlin");
  await expect(member.field("Country")).toHaveValue("DE");
  await member.press("Discard this order");
  await expect(member.control("Subscribe Pro")).toBeVisible();
});

test("a skipped step, an invented plan and somebody else's order get nowhere", async ({
  member,
  page,
  anotherBrowser,
  expectStatus,
}) => {
  await member.startOrder("Pro");
  const address = new URL(page.url());
  for (const step of ["3", "review"]) {
    address.searchParams.set("step", step);
    await member.open(address.href);
    await expect(member.main.getByRole("heading", { level: 2 })).toHaveText("Choose a plan");
  }
  await page.getByRole("radio", { name: /^Monthly/ }).check();
  await page.getByRole("radio", { name: /^Monthly/ }).evaluate((radio) => radio.setAttribute("value", "free"));
  await member.press("Continue");
  await expect(member.alert).toHaveText("Choose from the options shown.");

  const stranger = await anotherBrowser();
  await stranger.register();
  expectStatus(404);
  await stranger.openSite(`/order?id=${address.searchParams.get("id")}`);
  await expect(stranger.heading).toHaveText("Page not found");
});

test(
  "fields, errors and the total follow the answers without a request",
  { tag: "@script" },
  async ({ member, page }) => {
    const total = member.main.locator(".total");
    await member.startOrder("Pro");
    await expect(total).toBeHidden();
    await page.getByRole("radio", { name: /^Yearly/ }).check();
    await expect(total).toContainText("€490.00 per year");
    await page.getByRole("radio", { name: /^Monthly/ }).check();
    await expect(total).toContainText("€49.00 per month");
    await member.press("Continue");
    await expect(total).toContainText("€49.00 per month");

    const requests: string[] = [];
    page.on("request", (request) => request.resourceType() === "other" || requests.push(request.url()));
    const details = member.field("Tell us more");
    await expect(details).toBeHidden();
    await member.field("Something else").check();
    await details.fill("x".repeat(501));
    await details.blur();
    await expect(member.alert).toHaveText("Use no more than 500 characters.");
    await expect(details).toHaveAttribute("aria-invalid", "true");
    await details.fill("A loom");
    await expect(member.alert).toHaveCount(0);
    await member.field("An internal tool").check();
    await expect(details).toBeHidden();
    expect(requests).toEqual([]);
  },
);

test("a conditional field says when it applies, and counts only then", { tag: "@no-script" }, async ({ member }) => {
  await member.startOrder("Insights");
  await expect(member.main.getByText("Only if your answer to “How far along is it?” is: In development")).toBeVisible();
  await member.fill({ "Project name": "Loom", "Planned launch": "2031-03-09" });
  await member.field("Just exploring").check();
  await member.press("Continue");
  await expect(member.main.locator("dd")).toHaveText(["Loom", "Just exploring"]);
});
