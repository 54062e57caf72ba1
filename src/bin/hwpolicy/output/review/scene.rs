//! A review, and where its places are.

use std::path::{MAIN_SEPARATOR, Path};

use hwpolicy::review::{Review, Side};

use crate::output::places::Places;

pub(crate) struct FileName {
    /// From the working folder.
    pub(super) shown: String,
    pub(super) in_repository: String,
}

impl FileName {
    pub(crate) fn new(shown: &Path, in_repository: &Path) -> Self {
        let [shown, in_repository] =
            [shown, in_repository].map(|it| it.to_string_lossy().replace(MAIN_SEPARATOR, "/"));
        Self { shown, in_repository }
    }
}

pub(super) struct Scene<'s, 'a> {
    pub(super) review: &'s Review<'a>,
    pub(super) file_name: &'s dyn Fn(Side, &str) -> FileName,
    pub(super) places: Places<'a>,
}
