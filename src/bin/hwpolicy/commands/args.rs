//! The command line.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ColorChoice, Parser, Subcommand};
use hwpolicy::Severity;
use hwpolicy::questions::Expectation;

use crate::files::choice::{KindChoice, Named};
use crate::files::inputs::SearchArgs;
use crate::files::project::VariableArgs;
use crate::files::rules::RuleArgs;
use crate::output::access::AnswerFormat;
use crate::output::audit::AuditFormat;
use crate::output::lang::LangChoice;
use crate::output::review::ReviewFormat;
use crate::output::who::WhoFormat;
use crate::output::{Fixing, Format};

/// Checks Huawei Cloud IAM and bucket policies, and says what they mean, offline.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 no error, 1 errors found, 2 wrong usage or a file that could not be read or written."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// When to use colour; auto respects NO_COLOR and pipes
    #[arg(long, global = true, display_order = 100, value_name = "WHEN", default_value = "auto")]
    pub(crate) color: ColorChoice,
    /// The language of messages; auto, the default, uses the system language on a terminal
    #[arg(long, global = true, display_order = 100, value_parser = Named::<LangChoice>::new())]
    lang: Option<LangChoice>,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Report the mistakes in policies, wherever they are written
    Check(CheckArgs),
    /// Say whether a change grants more, and to whom
    #[command(
        after_help = "Exit status: 0 nothing grants more, 1 something does, 3 unknown, 2 wrong usage or a file that could not be read."
    )]
    Review(ReviewArgs),
    /// Write a file that approves what a change grants
    Approve(ApproveArgs),
    /// Show who holds what, who can do something, or who can become an administrator
    Who(WhoArgs),
    /// Write a report on who controls an account and who can get into it
    Audit(AuditArgs),
    /// Read an account through Huawei's API, and save it for the other commands
    #[cfg(feature = "export")]
    #[command(
        after_help = "The keys come from HW_ACCESS_KEY and HW_SECRET_KEY. Exit status: 0 everything was read, 3 a part was, 2 nothing was."
    )]
    Export(crate::export::ExportArgs),
    /// Show each policy, and how much of it was read
    List(ListArgs),
    /// Print a policy's tree and diagnostics as JSON, for other programs
    Parse(ParseArgs),
    /// Give policies one canonical layout
    Fmt(FmtArgs),
    /// Print a smaller policy with exactly the same meaning
    #[command(
        after_help = "Exit status: 0 the result fits the size limit, 1 it does not or the policy has errors, 2 wrong usage."
    )]
    Shrink(ShrinkArgs),
    /// Say whether policies allow a request
    #[command(
        after_help = "Exit status: 0 allow, 1 deny, 3 unknown, 2 bad input. With --expect or --requests: 0 met, 1 not met, 3 unknown."
    )]
    Eval(EvalArgs),
    /// Say whether new policies grant anything that old ones do not
    #[command(after_help = "Exit status: 0 they grant nothing more, 1 they do, 3 unknown, 2 bad input.")]
    Compare(CompareArgs),
    /// Run the language server on standard input and output
    Server(ServerArgs),
    /// List the diagnostic codes, or explain a code, an element, an operator or a key
    Explain(ExplainArgs),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
#[command(group = ArgGroup::new("fixing").args(["fix", "diff"]).multiple(true))]
pub(crate) struct CheckArgs {
    /// Files, folders, or - for standard input [default: the working folder]
    #[arg(value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// How to print the findings
    #[arg(long, default_value = "human")]
    pub(crate) format: Format,
    /// Report only the findings that the merge base with REV does not have
    #[arg(long, value_name = "REV", conflicts_with = "fixing")]
    pub(crate) since: Option<String>,
    /// Exit with 1 on a finding of this severity or higher [default: error]
    #[arg(long, value_name = "SEVERITY", value_parser = Named::<Severity>::new())]
    pub(crate) fail_on: Option<Severity>,
    /// Apply the safe fixes, and report what is left
    #[arg(long, help_heading = "Fixes")]
    pub(crate) fix: bool,
    /// Show the fixes as a diff, and change nothing
    #[arg(long, help_heading = "Fixes")]
    pub(crate) diff: bool,
    /// With --fix or --diff: include guesses, such as a misspelled name
    #[arg(long, requires = "fixing", help_heading = "Fixes")]
    pub(crate) unsafe_fixes: bool,
    #[command(flatten)]
    pub(crate) rules: RuleArgs,
    #[command(flatten)]
    pub(crate) search: SearchArgs,
    #[command(flatten)]
    pub(crate) variables: VariableArgs,
}

#[derive(Args)]
pub(crate) struct ReviewArgs {
    /// How to print the answer
    #[arg(long, default_value = "human")]
    pub(crate) format: ReviewFormat,
    /// List every changed file with the reason why it passes or fails
    #[arg(long)]
    pub(crate) explain: bool,
    #[command(flatten)]
    pub(crate) change: ChangeArgs,
}

#[derive(Args)]
pub(crate) struct ApproveArgs {
    /// Why the access is needed
    #[arg(long, value_name = "TEXT")]
    pub(crate) reason: String,
    /// Approve only the result with this name; repeat it for several
    #[arg(long, value_name = "NAME")]
    pub(crate) only: Vec<String>,
    // Accepted so that the arguments of a review can be reused as they are.
    #[arg(long, hide = true)]
    format: Option<ReviewFormat>,
    #[command(flatten)]
    pub(crate) change: ChangeArgs,
}

#[derive(Args)]
pub(crate) struct WhoArgs {
    /// Files or folders [default: the working folder]
    #[arg(value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// Show only this principal, such as user:alice
    #[arg(long, value_name = "NAME")]
    pub(crate) holder: Option<String>,
    /// List those who can perform this action; wildcards are allowed
    #[arg(long, conflicts_with = "admin")]
    pub(crate) action: Option<String>,
    /// A URN; for a bucket policy, BUCKET or BUCKET/KEY
    #[arg(long, requires = "action")]
    pub(crate) resource: Option<String>,
    /// List those who control IAM, and those who can gain control of it
    #[arg(long)]
    pub(crate) admin: bool,
    /// One level of SCPs, or a session policy, which must also allow the request
    #[arg(long, value_name = "PATH")]
    pub(crate) limit: Vec<PathBuf>,
    /// How to print the answer
    #[arg(long, default_value = "human")]
    pub(crate) format: WhoFormat,
    #[command(flatten)]
    pub(crate) search: SearchArgs,
    #[command(flatten)]
    pub(crate) variables: VariableArgs,
}

#[derive(Args)]
pub(crate) struct AuditArgs {
    /// Files or folders [default: the working folder]
    #[arg(value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// One level of SCPs, or a session policy, which must also allow the request
    #[arg(long, value_name = "PATH")]
    pub(crate) limit: Vec<PathBuf>,
    /// How to print the answer
    #[arg(long, default_value = "markdown")]
    pub(crate) format: AuditFormat,
    #[command(flatten)]
    pub(crate) search: SearchArgs,
    #[command(flatten)]
    pub(crate) variables: VariableArgs,
}

// What `review` and `approve` share.
#[derive(Args)]
pub(crate) struct ChangeArgs {
    /// A file, a folder, or - for standard input. Given alone, a Terraform plan as JSON
    #[arg(value_name = "OLD|PLAN")]
    pub(crate) old: Option<PathBuf>,
    /// A file, a folder, or - for standard input
    #[arg(value_name = "NEW")]
    pub(crate) new: Option<PathBuf>,
    /// Compare the work tree with its merge base with REV, instead of with HEAD
    #[arg(long, value_name = "REV", conflicts_with = "new")]
    pub(crate) since: Option<String>,
    /// The folder of approval files, instead of the one in hwpolicy.toml
    #[arg(long, value_name = "DIR")]
    pub(crate) approvals: Option<PathBuf>,
    /// The kind of policy; auto, the default, detects it from the content
    #[arg(long, value_parser = Named::<KindChoice>::new())]
    pub(crate) kind: Option<KindChoice>,
    #[command(flatten)]
    pub(crate) search: SearchArgs,
    #[command(flatten)]
    pub(crate) variables: VariableArgs,
}

#[derive(Args)]
pub(crate) struct ListArgs {
    /// Files, folders, or - for standard input [default: the working folder]
    #[arg(value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) access: AccessArgs,
}

impl CheckArgs {
    pub(crate) fn fixing(&self) -> Fixing {
        match (self.diff, self.fix) {
            (true, _) => Fixing::Shown,
            (_, true) => Fixing::Applied,
            _ => Fixing::Off,
        }
    }
}

#[derive(Args)]
pub(crate) struct FmtArgs {
    /// Change nothing; name the files that would change, and exit with 1 if there are any
    #[arg(long)]
    pub(crate) check: bool,
    /// The kind of policy; only a bucket policy in the S3 format needs it
    #[arg(long, value_parser = Named::<KindChoice>::new())]
    pub(crate) kind: Option<KindChoice>,
    /// Leave out all white space
    #[arg(long)]
    pub(crate) minify: bool,
    /// Files, folders, or - for standard input [default: the working folder]
    #[arg(value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) search: SearchArgs,
}

#[derive(Args)]
pub(crate) struct ShrinkArgs {
    /// A file, or - for standard input
    pub(crate) file: PathBuf,
    /// Replace the file with the result
    #[arg(long, conflicts_with = "split")]
    pub(crate) write: bool,
    /// Write several policies that each fit the size limit into this folder
    #[arg(long, value_name = "DIR")]
    pub(crate) split: Option<PathBuf>,
    /// Remove every Sid, so that those statements can be merged too
    #[arg(long)]
    pub(crate) drop_sids: bool,
    /// The kind of policy; auto, the default, detects it from the content
    #[arg(long, value_parser = Named::<KindChoice>::new())]
    pub(crate) kind: Option<KindChoice>,
    #[command(flatten)]
    pub(crate) config: crate::files::config::ConfigArgs,
}

// What `list`, `eval` and `compare` share.
#[derive(Args)]
pub(crate) struct AccessArgs {
    /// The kind of policy; auto, the default, detects it from the content
    #[arg(long, value_parser = Named::<KindChoice>::new())]
    pub(crate) kind: Option<KindChoice>,
    /// How to print the answer
    #[arg(long, default_value = "human")]
    pub(crate) format: AnswerFormat,
    #[command(flatten)]
    pub(crate) search: SearchArgs,
    #[command(flatten)]
    pub(crate) variables: VariableArgs,
}

#[derive(Args)]
pub(crate) struct EvalArgs {
    /// Files, folders, or - for standard input. Their policies are combined
    #[arg(value_name = "POLICY", required = true)]
    pub(crate) paths: Vec<PathBuf>,
    /// The action, such as ecs:servers:list
    #[arg(long, required_unless_present = "requests")]
    pub(crate) action: Option<String>,
    /// A URN; for a bucket policy, BUCKET or BUCKET/KEY
    #[arg(long)]
    pub(crate) resource: Option<String>,
    /// The caller, for a trust or bucket policy [default: anonymous]
    #[arg(long)]
    pub(crate) principal: Option<String>,
    /// A condition key and its value; repeat it for several values
    #[arg(long, value_name = "KEY=VALUE")]
    pub(crate) context: Vec<String>,
    /// The expected decision. `never` accepts wildcards, and covers all values of anything omitted
    #[arg(long, value_parser = Named::<Expectation>::new())]
    pub(crate) expect: Option<Expectation>,
    /// Ask only about this policy: a name from `list`, or a prefix of one
    #[arg(long, value_name = "NAME")]
    pub(crate) policy: Vec<String>,
    /// Ask only about this principal, such as user:alice
    #[arg(long, value_name = "NAME", conflicts_with = "policy")]
    pub(crate) holder: Option<String>,
    /// One level of SCPs, or a session policy, which must also allow the request
    #[arg(long, value_name = "PATH")]
    pub(crate) limit: Vec<PathBuf>,
    /// A JSON list of requests, each with an optional expected decision
    #[arg(long, value_name = "FILE", conflicts_with_all = ["action", "resource", "principal", "context", "expect"])]
    pub(crate) requests: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) access: AccessArgs,
}

#[derive(Args)]
pub(crate) struct CompareArgs {
    /// A file, a folder, or - for standard input. Given alone, a Terraform plan as JSON
    #[arg(value_name = "OLD|PLAN")]
    pub(crate) old: PathBuf,
    /// A file, a folder, or - for standard input
    #[arg(value_name = "NEW")]
    pub(crate) new: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) access: AccessArgs,
}

#[derive(Args)]
pub(crate) struct ParseArgs {
    /// A file, or - for standard input
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) config: crate::files::config::ConfigArgs,
    #[command(flatten)]
    pub(crate) rules: RuleArgs,
}

#[derive(Args)]
pub(crate) struct ServerArgs {
    #[command(flatten)]
    pub(crate) rules: RuleArgs,
    // Ignored. VS Code's client passes this flag.
    #[arg(long, hide = true)]
    stdio: bool,
}

#[derive(Args)]
pub(crate) struct ExplainArgs {
    /// A code such as duplicate-key, or a word such as NotAction, StringLike or g:SourceIp
    pub(crate) word: Option<String>,
    /// Print every explanation, as one Markdown page in English
    #[arg(long, conflicts_with = "word")]
    pub(crate) markdown: bool,
}
