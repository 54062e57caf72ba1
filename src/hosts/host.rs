use std::path::Path;

/// A sort of file that policies stand in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Host {
    /// A policy by itself, an API body, or a Terraform plan or state.
    Json,
}

impl Host {
    /// The host that a file's name suggests.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        matches!(&*extension, "json" | "tfstate").then_some(Self::Json)
    }
}
