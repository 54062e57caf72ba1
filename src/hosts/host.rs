use std::path::Path;

/// A sort of file that policies stand in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Host {
    /// A policy by itself, an API body, or a Terraform plan or state.
    Json,
    /// `.tf.json`
    TerraformJson,
    /// `.tfvars.json`
    VariablesJson,
    /// `.tftpl` and `.tpl`: a policy with `${…}` in it.
    Template,
    /// Terraform's source. Requires the feature `hcl-and-markdown`.
    #[cfg(feature = "hcl-and-markdown")]
    Hcl,
    /// Requires the feature `hcl-and-markdown`.
    #[cfg(feature = "hcl-and-markdown")]
    Markdown,
    /// Any other text, in which only JSON that stands verbatim is found.
    Text,
}

const TEXT_EXTENSIONS: &str = "rst adoc yaml yml toml html sh bash zsh ps1 bat cmd py ipynb go java kt scala groovy js mjs cjs jsx ts tsx cs php rb rs c cc cpp h";

impl Host {
    /// The host that a file's name suggests.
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

    /// Whether a folder walk reads the file by default. Documents hold bad examples on purpose, so it does not
    /// read those; nor the `.hcl` files of other tools.
    pub fn is_walked(path: &Path) -> bool {
        let has_extension = |all: &[&str]| {
            path.extension()
                .is_some_and(|extension| all.iter().any(|one| extension.eq_ignore_ascii_case(one)))
        };
        has_extension(&["json", "tfstate", "tf", "tofu", "tfvars", "tftpl", "tpl"])
            || path.ends_with("terragrunt.hcl")
    }
}
