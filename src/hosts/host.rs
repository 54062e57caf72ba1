use std::path::Path;

/// A kind of file that can hold policies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Host {
    /// JSON: a standalone policy, an API body, or a Terraform plan or state.
    Json,
    /// Terraform source in JSON form, with the extension `.tf.json`.
    TerraformJson,
    /// A variable file in JSON form, with the extension `.tfvars.json`.
    VariablesJson,
    /// A template file with the extension `.tftpl` or `.tpl`, which is a policy that contains `${…}`.
    Template,
    /// Terraform source. This requires the feature `hcl-and-markdown`.
    #[cfg(feature = "hcl-and-markdown")]
    Hcl,
    /// A Markdown document. This requires the feature `hcl-and-markdown`.
    #[cfg(feature = "hcl-and-markdown")]
    Markdown,
    /// Any other text, in which only verbatim JSON is found.
    Text,
}

const TEXT_EXTENSIONS: &str = "rst adoc yaml yml toml html sh bash zsh ps1 bat cmd py ipynb go java kt scala groovy js mjs cjs jsx ts tsx cs php rb rs c cc cpp h";

impl Host {
    /// Returns the host that a file's name suggests.
    pub fn of_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        let (stem, extension) = name.rsplit_once('.')?;
        Some(match extension {
            "json" if stem.ends_with(".tf") || stem.ends_with(".tofu") => Self::TerraformJson,
            "json" if stem.ends_with(".tfvars") => Self::VariablesJson,
            "json" | "tfstate" => Self::Json,
            "tftpl" | "tpl" => Self::Template,
            #[cfg(feature = "hcl-and-markdown")]
            "tf" | "tofu" | "tfvars" | "hcl" => Self::Hcl,
            #[cfg(feature = "hcl-and-markdown")]
            "md" | "markdown" | "mdx" => Self::Markdown,
            _ => TEXT_EXTENSIONS.split(' ').any(|known| known == extension).then_some(Self::Text)?,
        })
    }

    /// Returns whether a search of a folder reads the file by default. It skips documents, which often hold bad
    /// examples on purpose, and the `.hcl` files of other tools.
    pub fn is_walked(path: &Path) -> bool {
        let has_extension = |all: &[&str]| {
            path.extension()
                .is_some_and(|extension| all.iter().any(|one| extension.eq_ignore_ascii_case(one)))
        };
        has_extension(&["json", "tfstate", "tf", "tofu", "tfvars", "tftpl", "tpl"])
            || path.ends_with("terragrunt.hcl")
    }
}
