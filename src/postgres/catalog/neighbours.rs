//! What our schema does to others who use the database: the subscribers of their publications.

use serde::Deserialize;

use crate::{
    error::{Error, Result},
    lists::list,
    postgres::connect::Connection,
};

/// What a first install does where a `FOR ALL TABLES` publication may have a subscriber.
#[derive(Clone, Copy, PartialEq)]
pub enum AllTables {
    Refuse,
    Allow,
}

/// Others' publications that take in our tables.
#[derive(Deserialize)]
pub struct ForeignPublications {
    publications: Vec<ForeignPublication>,
    slots: Vec<String>,
}

#[derive(Deserialize)]
struct ForeignPublication {
    name: String,
    /// What stands in its `WITH (...)`.
    options: String,
}

impl ForeignPublications {
    /// `None` if there are none.
    pub async fn find(db: &Connection) -> Result<Option<Self>> {
        let found: Self =
            db.json_one(include_str!("../../../sql/queries/foreign_publications.sql"), &[]).await?;
        Ok((!found.publications.is_empty()).then_some(found))
    }

    pub fn may_have_subscriber(&self) -> bool {
        !self.slots.is_empty()
    }

    pub fn danger(&self) -> String {
        let consumers = match self.may_have_subscriber() {
            true => format!("slot {} may be streaming it", self.slots.join(", ")),
            false => "no slot streams it yet".into(),
        };
        format!(
            "publication {} takes in the tables of schema invariant, as FOR ALL TABLES does, and \
             {consumers}: a subscriber that lacks those tables stops for good",
            list(&self.publications, ", ", |publication| publication.name.clone())
        )
    }

    /// In one transaction, so that its consumers lose nothing.
    pub fn remedy(&self, server_version: i32) -> String {
        let tables = if server_version >= 150_000 {
            "TABLES IN SCHEMA <your schemas>"
        } else {
            "TABLE <your tables>"
        };
        let remake = |ForeignPublication { name, options }: &ForeignPublication| {
            format!(
                "DROP PUBLICATION {name}; CREATE PUBLICATION {name} FOR {tables} WITH ({options}); "
            )
        };
        format!("BEGIN; {}COMMIT;", self.publications.iter().map(remake).collect::<String>())
    }
}

pub async fn require_no_subscriber(db: &Connection) -> Result<()> {
    match ForeignPublications::find(db).await?.filter(ForeignPublications::may_have_subscriber) {
        None => Ok(()),
        Some(found) => Err(Error::fatal(format!(
            "nothing was installed: {}\nEither narrow the publication ({}), or run \"pginvariant \
             install\" on each \
             subscriber first and go on here with --allow-all-tables-publication.",
            found.danger(),
            found.remedy(db.server_version)
        ))),
    }
}
