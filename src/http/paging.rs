//! Lists come in pages, by key rather than by offset, so that rows which come and go meanwhile
//! shift nothing.

use axum::{
    Json,
    extract::{FromRequestParts, Query},
    http::{StatusCode, header::LINK, request::Parts},
    response::{AppendHeaders, IntoResponse, Response},
};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use tokio_postgres::types;
use utoipa::{IntoParams, ToSchema};

use super::{
    pool::Pool,
    problem::{Problem, Reply},
};
use crate::{error::Error, lists::list};

const USUAL: u64 = 100;
const LARGEST: u64 = 1000;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Paging {
    /// At most so many: 100 by default, and never more than 1000.
    #[param(minimum = 1)]
    limit: Option<u64>,
    /// Where the page before ended. The header `Link` has the URL of the next page, if there is
    /// one.
    after: Option<String>,
    order: Option<Order>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    Asc,
    Desc,
}

/// The page that a request asks for.
pub struct PageRequest {
    paging: Paging,
    /// Its URL, ready for another `after`.
    url: String,
}

pub struct List {
    /// What follows `FROM`.
    pub rows: &'static str,
    /// Each column with its type. Only the last may have commas in its values.
    pub key: &'static [(&'static str, &'static str)],
}

pub struct Page<T> {
    pub records: Vec<T>,
    next: Option<String>,
}

impl<S: Sync> FromRequestParts<S> for PageRequest {
    type Rejection = Problem;

    async fn from_request_parts(Parts { uri, .. }: &mut Parts, _: &S) -> Reply<Self> {
        let refuse = |why: String| Problem::new(StatusCode::BAD_REQUEST, why);
        let Query(paging) =
            Query::<Paging>::try_from_uri(uri).map_err(|error| refuse(error.body_text()))?;
        if paging.limit == Some(0) {
            return Err(refuse("limit must be 1 or more".into()));
        }
        let pairs = uri.query().unwrap_or_default().split('&');
        let kept: String = pairs
            .filter(|pair| !pair.is_empty() && !pair.starts_with("after="))
            .flat_map(|pair| [pair, "&"])
            .collect();
        Ok(Self { paging, url: format!("{}?{kept}", uri.path()) })
    }
}

impl List {
    /// `filters` are conditions, each with the text for its `?`. Without one it is left out.
    pub async fn page<T: DeserializeOwned>(
        &self,
        pool: &Pool,
        wanted: PageRequest,
        filters: &[(&str, Option<&str>)],
    ) -> Reply<Page<T>> {
        let Paging { limit, after, order } = wanted.paging;
        let (beyond, direction) =
            if order == Some(Order::Desc) { ("<", " DESC") } else { (">", "") };
        let columns = |suffix| list(self.key, ", ", |(column, _)| format!("{column}{suffix}"));

        let mut conditions = vec!["true".to_owned()];
        let mut params = Vec::new();
        for (condition, value) in filters.iter().filter(|(_, value)| value.is_some()) {
            params.push(*value);
            conditions.push(condition.replace('?', &format!("${}", params.len())));
        }
        if let Some(after) = &after {
            let mut values = after.splitn(self.key.len(), ',');
            let bind = |(_, kind): &(&str, &str)| {
                params.push(Some(values.next().unwrap_or_default()));
                format!("${}::{kind}", params.len())
            };
            conditions.push(format!("({}) {beyond} ({})", columns(""), list(self.key, ", ", bind)));
        }
        let limit = limit.unwrap_or(USUAL).min(LARGEST) as usize;
        let sql = format!(
            "SELECT to_json(l), concat_ws(',', {}) FROM (SELECT * FROM {} WHERE {} \
             ORDER BY {} LIMIT {}) l",
            columns(""),
            self.rows,
            conditions.join(" AND "),
            columns(direction),
            limit + 1
        );

        let rows = pool.rows(&sql, &params).await?;
        let records = rows.iter().take(limit).map(|row| Ok(row.try_get::<_, types::Json<T>>(0)?.0));
        let last = rows.get(limit).and_then(|_| rows[limit - 1].try_get::<_, &str>(1).ok());
        Ok(Page {
            records: records.collect::<Result<_, Error>>()?,
            next: last.map(|last| {
                format!("{}after={}", wanted.url, utf8_percent_encode(last, NON_ALPHANUMERIC))
            }),
        })
    }
}

impl<T: Serialize> IntoResponse for Page<T> {
    fn into_response(self) -> Response {
        let link = self.next.map(|next| (LINK, format!("<{next}>; rel=\"next\"")));
        (AppendHeaders(link), Json(self.records)).into_response()
    }
}
