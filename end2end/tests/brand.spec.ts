// An owner's brand and wording, and the reader's language.

import { expectAccessible } from "../fixtures/accessibility.js";
import { expect, test } from "../fixtures/journey.js";

const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" width="600" height="60"><rect width="600" height="60" fill="#c90"/></svg>';
const BRAND = `
wording_dir = "wording"

[brand]
name = "Lemon & Lime"
colour = "#ffee00"
logo = "logo.svg"
favicon = "logo.svg"
stylesheet = "extra.css"
support_url = "https://lemon.example/help"
privacy_url = "https://lemon.example/privacy"
terms_url = "https://lemon.example/terms"
`;

test.describe("under a yellow brand", () => {
  const files = {
    "logo.svg": LOGO,
    "extra.css": ":root { --radius: 0; }",
    "wording/en.ftl": "sign-up-lead = Join the { $brand } grove.",
    "wording/fr.ftl": "language-name = Français\nsign-in = Se connecter",
  };
  test.use({ settings: { toml: BRAND, files } });

  test("pages and mail carry the brand and the owner's words", async ({ visitor, page, sandbox }) => {
    await visitor.openPortal("/signup");
    await expect(page).toHaveTitle("Create your account · Lemon & Lime");
    await expect(visitor.main).toContainText("Join the Lemon & Lime grove.");
    await expect(page.getByRole("img", { name: "Lemon & Lime" })).toHaveJSProperty("naturalWidth", 600);
    const icon = await page.locator("link[rel=icon]").getAttribute("href");
    expect(await (await page.request.get(`${visitor.demo.site}${icon}`)).text()).toBe(LOGO);
    await expect(visitor.control("Create account")).toHaveCSS("background-color", "rgb(255, 238, 0)");
    await expect(visitor.control("Create account")).toHaveCSS("border-radius", "0px");
    const footer = page.getByRole("contentinfo");
    for (const [name, path] of Object.entries({ Support: "help", Privacy: "privacy", Terms: "terms" })) {
      await expect(visitor.control(name, footer)).toHaveAttribute("href", `https://lemon.example/${path}`);
    }

    await visitor.fillSignUp();
    await visitor.press("Create account");
    const mail = await sandbox.openMail(visitor.person.email, /Confirm your address for Lemon & Lime/);
    expect(mail.text).toContain("Privacy: https://lemon.example/privacy");
    expect(mail.html).toContain("#ffee00");
    expect(mail.html).toContain(`<img src="${visitor.demo.site}/`);
  });

  test("an added language may be partial", async ({ visitor, page }) => {
    await visitor.openPortal("/signin");
    await visitor.press("Français", page.getByRole("contentinfo"));
    await expect(visitor.heading).toHaveText("Se connecter");
    await expect(visitor.control("Forgot your password?")).toBeVisible();
  });

  test("text stays readable", { tag: "@script" }, async ({ visitor, page }) => {
    await visitor.openSite("/sign-in");
    await expectAccessible(page, "yellow sign-in");
    await visitor.register();
    await visitor.openSite("/account");
    await expectAccessible(page, "yellow account");
    await visitor.press("Subscribe Pro");
    await page.getByRole("radio", { name: /^Monthly/ }).check();
    await visitor.press("Continue");
    await visitor.field("Something else").check();
    await expectAccessible(page, "yellow wizard");
  });
});

test.describe("in a German browser", () => {
  test.use({ locale: "de-AT" });

  test("pages, prices and mail are German until the person switches", async ({
    visitor,
    page,
    sandbox,
    anotherBrowser,
  }) => {
    const { email, password } = visitor.person;
    await visitor.openPortal("/signup");
    await visitor.fill({ Vorname: "Emmy", Nachname: "Noether", "E-Mail-Adresse": email, Passwort: password });
    await visitor.press("Konto erstellen");
    await visitor.fill({ Code: await sandbox.mailedCode(email) });
    await visitor.press("Weiter");
    expect(await sandbox.inbox(email)).toMatchObject([{ subject: "Bestätigen Sie Ihre Adresse für Contoso" }]);
    await visitor.openPortal("/delegation-subscribe?productId=pro");
    await expect(page.locator("html")).toHaveAttribute("lang", "de");
    await visitor.press("Weiter");
    await expect(visitor.alert).toHaveText("Wählen Sie eine Möglichkeit.");
    await expect(page.getByRole("radio", { name: /^Jährlich 490,00\s€ pro Jahr/ })).toBeVisible();

    const english = await anotherBrowser(visitor.person, { locale: "en-GB" });
    const askForReset = async (): Promise<void> => {
      await english.openSite("/forgot-password");
      await english.fill({ "E-mail address": email });
      await english.press("Send me a code");
    };
    await askForReset();
    await sandbox.openMail(email, /Setzen Sie Ihr Passwort für Contoso zurück/);

    await visitor.press("English", page.getByRole("contentinfo"));
    await expect(page.getByRole("radio", { name: /^Yearly €490\.00 per year/ })).toBeVisible();
    await askForReset();
    await sandbox.openMail(email, /Reset your Contoso password/);
  });
});
