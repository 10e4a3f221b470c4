-- People, their sessions and mailed codes, and the queue that mirrors changes to the outside.

CREATE TABLE accounts (
    id            uuid PRIMARY KEY,
    email         text NOT NULL,
    -- The address in lower case: what is looked up, and what must be unique.
    email_key     text NOT NULL UNIQUE,
    -- False for an imported address, until a code has reached it.
    email_proven  boolean NOT NULL DEFAULT true,
    first_name    text NOT NULL,
    last_name     text NOT NULL,
    password_hash text,
    -- For an imported hash, a rough measure of how long it takes to check.
    imported_cost integer,
    -- Sealed with secret_key.
    totp_secret   text,
    -- The newest 30-second step whose code was used. No earlier one counts.
    totp_step     bigint NOT NULL DEFAULT 0,
    -- Answers to the owner's own sign-up fields, by field id.
    profile       jsonb NOT NULL DEFAULT '{}',
    terms         text,
    terms_accepted_at timestamptz,
    language      text NOT NULL,
    apim_user_id  text NOT NULL,
    apim_link     text NOT NULL DEFAULT 'pending'
                  CHECK (apim_link IN ('pending', 'linked', 'administrator', 'conflict')),
    -- The address that APIM still has, while a new one is on its way there.
    former_email  text,
    -- As last seen in APIM, and what an owner has asked for that APIM does not have yet.
    blocked       boolean NOT NULL DEFAULT false,
    wanted_blocked boolean,
    created_at    timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX accounts_imported_cost ON accounts (imported_cost) WHERE imported_cost IS NOT NULL;
-- APIM compares its ids without case.
CREATE UNIQUE INDEX accounts_apim_user_id ON accounts (lower(apim_user_id));

CREATE TABLE sessions (
    id           uuid PRIMARY KEY,
    token_hash   bytea NOT NULL UNIQUE,
    account_id   uuid NOT NULL REFERENCES accounts ON DELETE CASCADE,
    user_agent   text NOT NULL,
    address      text NOT NULL,
    -- False where a provider answered from a session of its own, without asking the person for anything.
    began_afresh boolean NOT NULL DEFAULT true,
    created_at   timestamptz NOT NULL DEFAULT now(),
    last_seen_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX sessions_account ON sessions (account_id);

-- A mailed code that somebody still has to type, and what happens when they do.
CREATE TABLE challenges (
    id           uuid PRIMARY KEY,
    browser_hash bytea NOT NULL,
    email        text NOT NULL,
    email_key    text NOT NULL,
    purpose      jsonb NOT NULL,
    language     text NOT NULL,
    account_id   uuid REFERENCES accounts ON DELETE CASCADE,
    -- Whether the mail for the latest request has been written.
    mailed       boolean NOT NULL DEFAULT false,
    -- NULL where that mail holds no code: the page must look the same, and nothing may match.
    code_hash    bytea,
    tries        integer NOT NULL DEFAULT 0,
    expires_at   timestamptz NOT NULL
);
CREATE INDEX challenges_email ON challenges (email_key);

CREATE INDEX challenges_account ON challenges (account_id);

-- A sign-in that is half done, such as one that waits for its second factor.
CREATE TABLE tickets (
    id           uuid PRIMARY KEY,
    browser_hash bytea NOT NULL,
    account_id   uuid REFERENCES accounts ON DELETE CASCADE,
    stage        jsonb NOT NULL,
    expires_at   timestamptz NOT NULL
);
CREATE INDEX tickets_account ON tickets (account_id);

-- Sign-ins through OpenID Connect providers.
CREATE TABLE identities (
    issuer     text NOT NULL,
    subject    text NOT NULL,
    account_id uuid NOT NULL REFERENCES accounts ON DELETE CASCADE,
    created_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (issuer, subject)
);
CREATE INDEX identities_account ON identities (account_id);

CREATE TABLE recovery_codes (
    account_id uuid NOT NULL REFERENCES accounts ON DELETE CASCADE,
    code_hash  bytea NOT NULL,
    PRIMARY KEY (account_id, code_hash)
);

-- Browsers that have signed in to an account. Their failures are counted apart from strangers'.
CREATE TABLE known_browsers (
    account_id   uuid NOT NULL REFERENCES accounts ON DELETE CASCADE,
    browser_hash bytea NOT NULL,
    last_seen_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (account_id, browser_hash)
);

-- Counts of failures and of mail. A key is a keyed hash, so no address can be read from it.
CREATE TABLE throttles (
    key        bytea PRIMARY KEY,
    count      integer NOT NULL,
    wait_until timestamptz NOT NULL,
    forget_at  timestamptz NOT NULL
);

CREATE TABLE jobs (
    kind         text NOT NULL,
    -- One row for each entity, so that two jobs never work on it at once.
    subject      text NOT NULL,
    payload      jsonb NOT NULL,
    -- Counts replacements of the payload: a run removes the row only if it did the latest.
    revision     integer NOT NULL DEFAULT 1,
    attempts     integer NOT NULL DEFAULT 0,
    run_at       timestamptz NOT NULL,
    leased_until timestamptz,
    last_error   text,
    given_up_at  timestamptz,
    created_at   timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (kind, subject)
);
CREATE INDEX jobs_due ON jobs (run_at) WHERE given_up_at IS NULL;
