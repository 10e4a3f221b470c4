//! A flow's versions and files, and two people changing it at once.

use super::{OWNER, SECOND_OWNER, owner, request, site, with_second_factor};
use crate::harness::*;

const EDITOR: &str = "/console/flow?product=unlimited";
const VERSIONS: &str = "/console/flow/versions?product=unlimited";

fn flow(comment: &str) -> String {
    format!("# {comment}\nversion = 1\nproduct = \"unlimited\"\n")
}

/// Gives the page that says why not, or nothing.
async fn upload(page: &Page, file: &[u8]) -> String {
    let form = page.form_of("Upload");
    let part = "--edge\r\nContent-Disposition: form-data; name=";
    let head = format!(
        "{part}\"_token\"\r\n\r\n{}\r\n{part}\"file\"; filename=\"f.toml\"\r\n\r\n",
        form.value("_token")
    );
    let request = request(page, reqwest::Method::POST, &form.action)
        .header("content-type", "multipart/form-data; boundary=edge")
        .body([head.as_bytes(), file, &b"\r\n--edge--\r\n"[..]].concat());
    request.send().await.unwrap().text().await.unwrap()
}

#[tokio::test]
async fn a_file_is_uploaded_published_downloaded_and_rolled_back() {
    let app = site().await;
    app.import_flow(&flow("First")).await;
    let olive = owner(&app).await;
    let page = olive.open(VERSIONS).await;
    for (file, reason) in [
        (String::new(), "Choose a file"),
        (flow("").replace("unlimited", "starter"), "This file is for the product"),
        (flow("") + "aproval = 'owner'", "aproval"),
    ] {
        assert!(upload(&page, file.as_bytes()).await.contains(reason), "{reason}");
    }
    assert_eq!(app.count("flow_drafts").await, 0);

    let utf_16: Vec<u8> =
        format!("\u{feff}{}", flow("Größe")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(upload(&page, &utf_16).await, "");
    assert!(upload(&page, flow("Late").as_bytes()).await.contains("Somebody has changed this flow"));
    assert_eq!(page.reload().await.click("Download the draft").await.body, flow("Größe"));
    olive.open(EDITOR).await.press("Publish").await.shows("Version 2 is serving");

    let page = page.reload().await;
    let rows = page.texts_of("tbody tr");
    assert!(rows[0].contains(OWNER) && rows[1].contains("Command line"), "{rows:?}");
    assert_eq!(page.click("Download Version 1").await.body, flow("First"));
    page.press("Roll back to this Version 1").await.shows("Version 3 is serving");
    assert_eq!(app.run(&["flows", "export", "unlimited"]).await.success(), flow("First"));
    assert_eq!(page.click("Download Version 2").await.body, flow("Größe"));
    app.finish().await;
}

#[tokio::test]
async fn nobodys_change_is_overwritten_in_silence() {
    let app = site().await;
    let (olive, oscar) = (owner(&app).await, with_second_factor(&app, SECOND_OWNER).await);
    let (hers, his) = (olive.open(EDITOR).await, oscar.open(EDITOR).await);
    hers.submit(&[("_edit.approval", "owner")]).await;
    let refused = his.form_of("Publish").fill(&[("_edit.silent", "true")]).send().await;
    refused.alerts(OWNER).alerts("your change was not saved");
    assert_eq!(refused.form().value("_edit.silent"), "true");
    assert_eq!(app.count("flow_drafts WHERE source LIKE '%owner%' AND source NOT LIKE '%silent%'").await, 1);

    let (hers, his) = (olive.open(EDITOR).await, oscar.open(EDITOR).await);
    let both = race([hers.form_of("Add a plan"), his.form_of("Add billing details")]).await;
    assert_eq!(both.iter().filter(|page| page.text().contains("your change was not saved")).count(), 1);

    let (before, versions) = (olive.open(EDITOR).await, olive.open(VERSIONS).await);
    app.import_flow(&flow("From the command line")).await;
    before.press("Publish").await.alerts("has changed this flow").shows("was published after this draft");
    versions.press("Discard the draft").await.alerts("nothing was done");
    assert_eq!((app.count("flow_versions").await, app.count("flow_drafts").await), (1, 1));
    versions.reload().await.press("Discard the draft").await;
    assert_eq!(app.count("flow_drafts").await, 0);
    app.finish().await;
}
