// How long a person waits when each call to ARM takes 400 ms, in units of one such call.

import assert from "node:assert/strict";
import { report, timed, typical, whole } from "./report.ts";
import type { Site } from "./site.ts";
import { PASSWORD, Visitor, newAddress } from "./visitor.ts";

const DELAY = 400;
const RUNS = 7;

export async function roundTrips(site: Site): Promise<void> {
  const delay = (delay_ms: number): Promise<Response> =>
    fetch(`${site.sandbox.portal_url}/_sandbox/api/switches`, { method: "PUT", headers: { "content-type": "application/json" }, body: JSON.stringify({ delay_ms }) });
  const email = newAddress();
  const person = await new Visitor(site).signUp(email);
  await delay(DELAY);

  // The sandbox does not delay the token that it hands to tests, so this takes one as the site does.
  const identity = await fetch(`${site.sandbox.identity_endpoint}?api-version=2019-08-01&resource=${site.sandbox.management_url}`, {
    headers: { "x-identity-header": site.sandbox.identity_header },
  });
  const authorization = `Bearer ${((await identity.json()) as { access_token: string }).access_token}`;
  const product = `${site.sandbox.management_url}${site.sandbox.resource_id}/products/unlimited?api-version=2024-05-01`;
  const one = await typical(3, () => timed(async () => assert((await fetch(product, { headers: { authorization } })).ok)));
  const show = (what: string, time: number, most: number): void =>
    report(what, `${whole(time)} ms, ${(time / DELAY).toFixed(2)} delays`, `one delayed call ${whole(one)} ms`, `${most} delays`, time / DELAY <= most);

  show("Sign-in", await typical(RUNS, async () => {
    const visitor = new Visitor(site);
    await visitor.open(site.link("SignIn"));
    return timed(() => visitor.enter({ email, password: PASSWORD }));
  }), 1.25);

  show("Finishing a sign-up", await typical(RUNS, async () => {
    const visitor = new Visitor(site);
    const code = await visitor.beginSignUp(newAddress());
    return timed(() => visitor.enter({ code }));
  }), 2.3);

  show("Confirming a subscription, until the key shows", await typical(RUNS, async () => {
    await person.open("/subscribe?product=unlimited");
    const time = await timed(() => person.submit({}));
    assert.match(person.html, /id="primary-key"/);
    return time;
  }), 2.3);
  await delay(0);
}
