-- What the owners' console needs: drafts, the funnel, and an index behind each of its lists.

CREATE SEQUENCE flow_draft_revisions;

-- One draft for each product, shared by all owners. It may hold mistakes.
CREATE TABLE flow_drafts (
    product_id  text PRIMARY KEY,
    source      text NOT NULL,
    -- Never reused, so that an editor's page is known to be stale even after a draft was discarded.
    revision    bigint NOT NULL,
    -- The published version that the draft started from, or 0.
    base_number integer NOT NULL,
    editor_id   uuid REFERENCES accounts ON DELETE SET NULL,
    updated_at  timestamptz NOT NULL DEFAULT now()
);

-- How far each order came. It names no person, and outlives an order that is discarded.
CREATE TABLE funnel (
    order_id        uuid PRIMARY KEY,
    product_id      text NOT NULL,
    flow_version_id bigint REFERENCES flow_versions,
    -- The step that is open, from 0; -1 for the review; NULL once the order is placed.
    step            integer,
    started_at      timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX funnel_started ON funnel (started_at);

CREATE INDEX accounts_newest ON accounts (created_at, id);
CREATE INDEX accounts_by_email ON accounts ((email_key COLLATE "C"), id);
CREATE INDEX accounts_by_domain ON accounts ((split_part(email_key, '@', 2) COLLATE "C"), id);
CREATE INDEX accounts_by_first_name ON accounts ((lower(first_name || ' ' || last_name) COLLATE "C"), id);
CREATE INDEX accounts_by_last_name ON accounts ((lower(last_name) COLLATE "C"), id);

CREATE INDEX subscriptions_newest ON subscriptions (created_at, id);
CREATE INDEX subscriptions_by_product ON subscriptions (product_id, created_at, id);
CREATE INDEX subscriptions_by_state ON subscriptions (state, created_at, id);

CREATE INDEX orders_by_payment ON orders ((agreement ->> 'payment'));

CREATE INDEX audit_events_charted ON audit_events (action, at) WHERE action IN ('account.created', 'order.placed');
CREATE INDEX jobs_failing ON jobs (created_at) WHERE last_error IS NOT NULL;
