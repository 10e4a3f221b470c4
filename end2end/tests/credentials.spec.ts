// The two identities that sign in at Entra ID, against a token service over real TLS. No browser takes part.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { expect, test as base } from "../fixtures/journey.js";

const TENANT = "00000000-0000-4000-8000-000000000002";
const CLIENT = "00000000-0000-4000-8000-000000000003";
const PROOF = "a proof ~ with+signs&more=";

interface Entra {
  /** What an operator sets to reach it and to trust its certificate. */
  variables: Record<string, string>;
  requests: Record<string, string>[];
}

const test = base.extend<{ entra: Entra }>({
  entra: async ({ demo, sandbox }, use) => {
    const [key, certificate] = [demo.write("entra.key", ""), demo.write("entra.pem", "")];
    const kind = "-x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -days 1 -subj /CN=entra";
    const extensions = "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE";
    const files = ["-keyout", key, "-out", certificate];
    execFileSync("openssl", ["req", ...`${kind} ${extensions}`.split(" "), ...files], { stdio: "pipe" });

    const { access_token } = await sandbox.info();
    const requests: Entra["requests"] = [];
    const server = createServer({ key: readFileSync(key), cert: readFileSync(certificate) }, (request, response) => {
      void text(request).then((body) => {
        const form = Object.fromEntries(new URLSearchParams(body));
        requests.push({ path: request.url ?? "", ...form });
        const [status, reply] = [form.client_secret, form.client_assertion].includes(PROOF)
          ? [200, { token_type: "Bearer", expires_in: 3599, ext_expires_in: 3599, access_token }]
          : [401, { error: "invalid_client", error_description: "AADSTS7000215: Invalid client secret provided." }];
        response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(reply));
      });
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const variables = {
      VESTIBULE_APIM__CREDENTIAL: "client-secret",
      AZURE_AUTHORITY_HOST: `https://127.0.0.1:${(server.address() as AddressInfo).port}`,
      AZURE_TENANT_ID: TENANT,
      AZURE_CLIENT_ID: CLIENT,
      AZURE_CLIENT_SECRET: PROOF,
      SSL_CERT_FILE: certificate,
    };
    await use({ variables, requests });
    server.close().closeAllConnections();
  },
});

test.describe("an identity at Entra ID", { tag: "@no-script" }, () => {
  for (const [credential, field] of [
    ["client-secret", "client_secret"],
    ["workload-identity", "client_assertion"],
  ] as const) {
    test(`${credential} gets one token, which ARM takes`, async ({ demo, sandbox, entra }) => {
      const report = await demo.doctor({
        ...entra.variables,
        VESTIBULE_APIM__CREDENTIAL: credential,
        AZURE_FEDERATED_TOKEN_FILE: demo.write("federated-token", PROOF),
      });
      expect(report).toContain("pass  Azure credential");
      expect(report).not.toMatch(/^fail/m);
      const scope = `${(await sandbox.info()).management_url}/.default`;
      const path = `/${TENANT}/oauth2/v2.0/token`;
      expect(entra.requests).toMatchObject([
        { path, grant_type: "client_credentials", client_id: CLIENT, scope, [field]: PROOF },
      ]);
    });
  }

  test("a wrong secret is reported in Entra's words, and not shown", async ({ demo, entra }) => {
    const report = await demo.doctor({ ...entra.variables, AZURE_CLIENT_SECRET: "last year's secret" });
    expect(report).toMatch(/^fail {2}Azure credential: .*AADSTS7000215.*has not expired\.$/m);
    expect(report).not.toContain("last year's");
  });

  test("a server whose certificate is not trusted never gets the secret", async ({ demo, entra }) => {
    const variables = Object.entries(entra.variables).filter(([name]) => name !== "SSL_CERT_FILE");
    expect(await demo.doctor(Object.fromEntries(variables))).toMatch(/^fail {2}Azure credential: .*certificate/m);
    expect(entra.requests).toEqual([]);
  });
});
