//! The HTTP face: the API, the dashboard, metrics and health.
//!
//! It reads the same views and calls the same functions as a user in psql would, on connections of
//! its own. So it serves on a standby monitor too, and nothing that a client does can hold up the
//! stream.

mod arguments;
mod dashboard;
mod feed;
mod health;
mod holding;
mod listener;
mod operating;
mod paging;
mod pool;
mod problem;
mod reading;
mod records;
mod token;

use std::sync::Arc;

use axum::{Json, Router, middleware, routing::get};
use tokio::sync::Semaphore;
use utoipa::{
    OpenApi,
    openapi::security::{Http, HttpAuthScheme, SecurityScheme},
};
use utoipa_axum::{router::OpenApiRouter, routes};

use self::pool::Pool;
pub use self::{listener::Listener, token::Tokens};
use crate::{monitor::MonitorStatus, postgres::connect::Settings};

const MAX_STREAMS: usize = 64;

#[derive(OpenApi)]
#[openapi(
    info(title = "pginvariant", description = "Rules, violations, holds and events. \
         No route takes SQL."),
    security(("bearer" = [])),
    components(schemas(problem::Problem, paging::Order, reading::Sort))
)]
struct ApiDescription;

struct App {
    tokens: Tokens,
    status: Arc<MonitorStatus>,
    api: Pool,
    /// For the routes that need no token, so that neither side can starve the other.
    probes: Pool,
    streams: Arc<Semaphore>,
}

type State = axum::extract::State<Arc<App>>;

pub fn router(settings: Arc<Settings>, status: Arc<MonitorStatus>, tokens: Tokens) -> Router {
    let api = Pool::new(settings.clone(), 4);
    let probes = Pool::new(settings, 1);
    let app = Arc::new(App {
        tokens,
        status,
        api,
        probes,
        streams: Arc::new(Semaphore::new(MAX_STREAMS)),
    });

    let operating = OpenApiRouter::new()
        .routes(routes!(operating::acknowledge))
        .routes(routes!(operating::unacknowledge))
        .routes(routes!(operating::silence))
        .routes(routes!(operating::unsilence))
        .routes(routes!(operating::silence_all))
        .routes(routes!(operating::unsilence_all))
        .routes(routes!(operating::test_sink))
        .routes(routes!(operating::redeliver))
        .route_layer(middleware::from_fn(token::require_operator));
    let mut guarded = OpenApiRouter::with_openapi(ApiDescription::openapi())
        .merge(operating)
        .routes(routes!(reading::invariants))
        .routes(routes!(reading::invariant))
        .routes(routes!(reading::violations))
        .routes(routes!(reading::history))
        .routes(routes!(reading::warnings))
        .routes(routes!(reading::holds, holding::hold))
        .routes(routes!(holding::release))
        .routes(routes!(holding::reach))
        .routes(routes!(holding::finish))
        .routes(routes!(reading::events))
        .routes(routes!(feed::events))
        .routes(routes!(reading::deliveries))
        .routes(routes!(reading::sinks))
        .routes(routes!(reading::monitor))
        .layer(middleware::from_fn_with_state(app.clone(), token::require));
    problem::describe(guarded.get_openapi_mut());
    let (router, mut description) =
        guarded.routes(routes!(health::healthz)).routes(routes!(health::metrics)).split_for_parts();
    description.info.license = None;
    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    description.components.get_or_insert_default().add_security_scheme("bearer", bearer);

    router
        .route("/openapi.json", get(Json(description)))
        .merge(dashboard::router())
        .layer(middleware::map_response(problem::finish))
        .with_state(app)
}
