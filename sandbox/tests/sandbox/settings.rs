//! What the operator's commands look at: a blank service, permissions, the tier and host names.

use serde_json::{Value, json};

use crate::client::{Azure, send};

#[tokio::test]
async fn a_blank_service_delegates_once_its_settings_are_written_under_either_name() {
    let (url, key) = ("http://127.0.0.1:8701/new", "a2V5");
    let settings = json!({ "url": url, "validationKey": key, "userRegistration": { "enabled": true } });
    let config =
        json!({ "delegation": { "delegationUrl": url, "validationKey": key, "delegateRegistration": true } });
    let azure = Azure::start().await;
    let read = async |path| azure.arm("GET", path, Value::Null).await.json()["properties"].take();
    let secrets =
        async || azure.arm("POST", "/portalsettings/delegation/listSecrets", Value::Null).await.json();
    for (path, properties) in [("/portalsettings/delegation", settings), ("/portalconfigs/default", config)] {
        assert_eq!(azure.portal("PUT", "/_sandbox/api/blank", &[], "").await.status, 204);
        assert_eq!(secrets().await, json!({ "validationKey": null }));
        assert_eq!(read("/portalsettings/delegation").await["url"], Value::Null);
        for page in ["/", "/signin"] {
            assert!(azure.get(page).await.body.contains("Delegation is switched off"));
        }

        assert_eq!(azure.arm("PUT", path, properties).await.status, 200);
        assert_eq!(secrets().await["validationKey"], key);
        assert_eq!(read("/portalsettings/delegation").await["url"], url);
        assert_eq!(read("/portalconfigs/default").await["delegation"]["delegationUrl"], url);
        assert!(azure.get("/signin").await.headers["location"].starts_with(url));
    }
}

#[tokio::test]
async fn switches_change_what_the_service_says_of_itself_and_of_the_caller() {
    let azure = Azure::start().await;
    let denied = json!(["Microsoft.ApiManagement/service/users/write"]);
    azure
        .switch(
            json!({ "denied_actions": denied, "custom_portal_host": "dev.example.com", "sku": "StandardV2" }),
        )
        .await;
    let service = azure.arm("GET", "", Value::Null).await.json();
    assert_eq!(service["sku"]["name"], "StandardV2");
    let host = &service["properties"]["hostnameConfigurations"][1];
    assert_eq!([&host["type"], &host["hostName"]], ["DeveloperPortal", "dev.example.com"]);

    let path = "/providers/Microsoft.Authorization/permissions";
    assert_eq!(azure.arm("GET", path, Value::Null).await.status, 400, "it has a version of its own");
    let (origin, resource) = (azure.sandbox.management_url(), azure.sandbox.resource_id());
    let url = format!("{origin}{resource}{path}?api-version=2022-04-01");
    let permissions = send("GET", &url, &[("authorization", &azure.bearer)], "").await.json();
    assert_eq!(permissions["value"][0]["notActions"], denied);
}
