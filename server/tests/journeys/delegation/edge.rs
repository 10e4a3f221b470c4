//! Cookies, headers, forged requests and oversized ones.

use reqwest::Method;

use crate::harness::*;

const HTTPS: &str = "public_url = 'https://id.example.com'";

fn set_cookies(page: &Page) -> Vec<&str> {
    page.headers.get_all("set-cookie").iter().map(|line| line.to_str().unwrap()).collect()
}

#[tokio::test]
async fn cookies_are_secure_http_only_and_bound_to_the_host() {
    let app = App::with(HTTPS).await;
    let form = app.browser().open("/sign-up").await;
    let code = form.sign_up(ADA, PASSWORD).await.form().fill(&[("code", &app.code(ADA).await)]);
    let staying = form.browser.staying();
    let signed_in = code.by(&staying).send().await;
    let account = staying.open("/account").await;
    let replies = [&form, &signed_in, &account.press("Deutsch").await, &account.press("Sign out").await];

    let cookies: Vec<&str> = replies.into_iter().flat_map(set_cookies).collect();
    for name in ["browser", "session", "language", "flash"] {
        assert!(
            cookies.iter().any(|cookie| cookie.starts_with(&format!("__Host-vestibule-{name}="))),
            "{name}"
        );
    }
    for cookie in cookies {
        let attributes: Vec<&str> = cookie.split("; ").collect();
        assert!(
            ["Secure", "HttpOnly", "SameSite=Lax", "Path=/"].iter().all(|a| attributes.contains(a)),
            "{cookie}"
        );
        assert!(cookie.starts_with("__Host-") && !cookie.contains("Domain"), "{cookie}");
    }
    let token = set_cookies(&signed_in)[0].split(['=', ';']).nth(1).unwrap();
    account.lacks(token);
    assert!(!signed_in.header("location").contains(token));

    // A sibling host can plant a cookie only without the prefix.
    let browser = form.browser.open("/sign-in").await.sign_in(ADA, PASSWORD).await.browser;
    let planted = app.browser();
    planted.set_cookie("vestibule-session", &browser.cookie("__Host-vestibule-session").unwrap());
    assert!(browser.is_signed_in().await && !planted.is_signed_in().await);
    app.finish().await;
}

#[tokio::test]
async fn every_response_carries_the_security_headers() {
    let app = App::with(HTTPS).await;
    let browser = app.browser().staying().with_header("origin", "https://elsewhere.example");
    let page = browser.open("/sign-in").await;
    let stylesheet = browser.open(&page.attributes("link[rel=stylesheet]", "href")[0]).await;
    assert_eq!(stylesheet.header("content-type"), "text/css; charset=utf-8");
    let mut replies = vec![page.submit(&[]).await, page, stylesheet];
    for path in ["/account", "/nowhere", "/apimdelegation", "/assets/old/nothing.js", "/readyz", "/healthz"] {
        replies.push(browser.open(path).await);
    }
    replies.push(browser.request(Method::OPTIONS, "/apimdelegation", None).await);
    for reply in &replies {
        let policy = reply.header("content-security-policy");
        for directive in ["default-src 'none'", "base-uri 'none'", "frame-ancestors 'none'"] {
            assert!(policy.contains(directive), "{policy} of {reply}");
        }
        assert!(!["'unsafe-inline'", "'unsafe-eval'", "*"].iter().any(|loose| policy.contains(loose)));
        assert_eq!(reply.header("x-content-type-options"), "nosniff");
        assert_eq!(reply.header("referrer-policy"), "same-origin");
        assert_eq!(reply.header("access-control-allow-origin"), "");
        let (age, rest) = reply.header("strict-transport-security").split_once("; ").unwrap();
        assert!(
            age["max-age=".len()..].parse::<u32>().unwrap() >= 365 * 86_400 && rest == "includeSubDomains"
        );
        assert!(reply.body.is_empty() || reply.header("content-type").ends_with("charset=utf-8"), "{reply}");
    }
    let [first, second] = [0, 1].map(|at| (replies[at].header("content-security-policy"), &replies[at]));
    assert_ne!(first.0, second.0, "the nonce is used twice");
    assert!(second.0.contains("object-src 'none'") && second.1.header("cache-control") == "no-store");
    assert!(!second.1.has("object, embed, applet, iframe, script:not([nonce]), style:not([nonce])"));
    app.finish().await;
}

#[tokio::test]
async fn a_post_from_another_site_gets_403() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let form = ada.open("/account/profile").await.form().fill(&[("first_name", "Eve")]);
    for (header, value) in [
        ("origin", "https://elsewhere.example"),
        ("origin", &app.sandbox.portal_url()),
        ("origin", "null"),
        ("sec-fetch-site", "cross-site"),
        ("sec-fetch-site", "same-site"),
    ] {
        form.clone().by(&ada.with_header(header, value)).send().await.has_status(403).alerts("another site");
    }
    assert_eq!(app.user_in_azure(ADA).await["firstName"], "Ada");
    form.by(&ada.with_header("sec-fetch-site", "same-origin")).send().await.shows("Eve Lovelace");
    app.finish().await;
}

#[tokio::test]
async fn a_form_needs_the_token_of_its_own_browser_and_session() {
    let app = App::start().await;
    let (ada, bob) = (app.sign_up(ADA).await, app.sign_up(BOB).await);
    let form = ada.open("/account/profile").await.form().fill(&[("first_name", "Eve")]);
    for path in ["/account/profile", "/sign-out", "/sign-in", "/sign-up", "/order/confirm", "/language"] {
        form.clone().to(path).without("_token").send().await.has_status(403).alerts("out of date");
    }
    form.clone().by(&bob).send().await.has_status(403);
    let sign_in = app.browser().open("/sign-in").await.form().fill(&[("email", BOB), ("password", PASSWORD)]);
    sign_in.by(&app.browser()).send().await.has_status(403);
    ada.open("/sign-in?again=1").await.sign_in(ADA, PASSWORD).await.is_at("/account");
    form.send().await.has_status(403);
    assert_eq!(app.count("accounts WHERE first_name = 'Eve'").await, 0);
    app.finish().await;
}

#[tokio::test]
async fn opening_a_buttons_address_changes_nothing() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let ((id, key), phone) = (ada.subscribe("starter").await, app.second_device(ADA).await);
    let order = ada.begin_order("unlimited").await.parameter("id");
    for target in [
        "/sign-out".to_owned(),
        "/account/close".to_owned(),
        "/account/security/end-sessions".to_owned(),
        format!("/account/subscription/cancel?id={id}"),
        format!("/account/subscription/regenerate?id={id}&key=primary"),
        format!("/order/confirm?id={order}"),
        format!("/order/discard?id={order}"),
    ] {
        ada.open(&target).await.has_status(200);
    }
    assert!(phone.is_signed_in().await && ada.is_signed_in().await && app.key_works(&key).await);
    assert_eq!(app.count("orders WHERE placed_at IS NULL").await, 1);
    app.finish().await;
}

#[tokio::test]
async fn no_parameter_redirects_to_another_site() {
    use base64::Engine;
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let switcher = ada.open("/account").await.form_of("English");
    for target in
        ["https://elsewhere.example", "//elsewhere.example", "/\\elsewhere.example", "/\t/elsewhere.example"]
    {
        switcher.clone().alter(&[("back", target)]).send().await.is_at("/account");
        let via = base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(target);
        ada.open(&format!("/sign-in?via={via}")).await.is_at("/account");
    }
    app.finish().await;
}

#[tokio::test]
async fn odd_requests_get_a_branded_page_and_never_a_bare_500() {
    let mut app = App::start().await;
    app.saves_calls = false;
    let ada = app.sign_up(ADA).await;
    let form = ada.open("/account/profile").await.form();
    form.fill(&[("first_name", &"x".repeat(300_000))]).send().await.has_status(413).alerts("too much");
    ada.request(Method::DELETE, "/account", None).await.has_status(405).alerts("not found");
    for path in ["/code", "/order", "/order/return", "/new-password", "/account/subscription", "/subscribe"] {
        for value in ["", "%00", "%ff", "'", "00000000-0000-0000-0000-000000000000", &"9".repeat(3000)] {
            let page = ada.open(&format!("{path}?id={value}&product={value}&step={value}")).await;
            assert!((400..500).contains(&page.status) && page.has(".reference code"), "{page}");
        }
    }
    ada.with_header("cookie", "vestibule-session=\"; =; vestibule-flash=%")
        .open("/account")
        .await
        .is_at("/sign-in");
    app.finish().await;
}
