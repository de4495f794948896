use reqwest::{
    Certificate, Method,
    blocking::{Client, ClientBuilder, RequestBuilder},
};
use serde_json::Value;

use super::{Certified, Monitor};

pub fn http_client() -> ClientBuilder {
    Client::builder().no_proxy().timeout(std::time::Duration::from_secs(90))
}

/// A client of a monitor, as an operator.
pub struct Api {
    pub link: String,
    pub url: String,
    pub token: String,
    pub client: Client,
}

impl Api {
    pub fn of(monitor: &Monitor) -> Self {
        monitor.until_logged("Dashboard: ");
        let log = monitor.log();
        let url = log.lines().find_map(|line| line.strip_prefix("Dashboard: ")?.strip_suffix('/'));
        let (url, token) = (url.unwrap(), super::monitor::OPERATOR_TOKEN);
        let link = format!("{url}/?token={token}");
        Self { url: url.into(), token: token.into(), client: http_client().build().unwrap(), link }
    }

    pub fn trusting(self, root: &Certified) -> Self {
        let root = Certificate::from_pem(root.pem().as_bytes()).unwrap();
        Self { client: http_client().tls_certs_only([root]).build().unwrap(), ..self }
    }

    pub fn without_token(&self, method: Method, path: &str) -> RequestBuilder {
        self.client.request(method, format!("{}{path}", self.url))
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.without_token(method, path).bearer_auth(&self.token)
    }

    /// The status, and the body, which must be JSON.
    #[track_caller]
    pub fn call(&self, method: Method, path: &str, body: &str) -> (u16, Value) {
        let response = self.request(method, path).body(body.to_owned()).send().unwrap();
        assert_eq!(response.headers()["content-type"], "application/json");
        (response.status().as_u16(), serde_json::from_str(&response.text().unwrap()).unwrap())
    }

    #[track_caller]
    pub fn get(&self, path: &str) -> Value {
        let (status, body) = self.call(Method::GET, path, "");
        assert_eq!(status, 200, "{body}");
        body
    }

    /// The value of a metric that has no labels.
    #[track_caller]
    pub fn metric(&self, name: &str) -> f64 {
        let (_, text) = self.open("/metrics");
        let value = text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '));
        value.unwrap_or_else(|| panic!("{name} is not in:\n{text}")).parse().unwrap()
    }

    pub fn open(&self, path: &str) -> (u16, String) {
        let response = self.without_token(Method::GET, path).send().unwrap();
        (response.status().as_u16(), response.text().unwrap())
    }
}
