//! What `retarget` has to say, beside its review marks.

use toxfmt_marks::Mark;
use toxfmt_tox::release::Release;
use toxfmt_tox::since;
use toxfmt_tox::tables::RUN_BASE;

use crate::note::{NoteKind, Wording};

pub(super) enum RetargetNote<'a> {
    UnmetConditions {
        conditions: &'a [String],
    },
    /// A loss that shows in too rare a call to be worth a mark.
    UnlikelyLoss {
        mark: &'a Mark,
    },
    PackageOverruled,
    Tox3PackagingRetired,
    VirtualenvPinMoved,
    DottedNameLookedUp {
        table: &'a str,
    },
    StopsBeforeProvisioning {
        release: Release,
        construct: &'a str,
    },
    RejectsBeforeProvisioning {
        name: &'a str,
    },
    RangeClosed {
        target: Release,
    },
}

impl NoteKind for RetargetNote<'_> {
    fn wording(self) -> Wording {
        match self {
            Self::UnmetConditions { conditions } => Wording::warning(
                "unmet-condition",
                format!("no listed environment meets `{}`, so what it gave is left out", conditions.join("` or `")),
                "if such a name is in use, add it to `env_list` first",
            ),
            Self::UnlikelyLoss { mark } => Wording::info(mark.code(), mark.to_string()),
            Self::PackageOverruled => {
                Wording::info("no-effect", "where `use_develop` is true it overrules this, which is dropped there")
            }
            Self::Tox3PackagingRetired => Wording::warning(
                "target-tox",
                "tox 4 does not build in `.package`, and the target cannot read its table; this is kept as a comment",
                "if packaging needs it, move it to `[env_pkg_base]`",
            ),
            Self::VirtualenvPinMoved => Wording::warning(
                "pinned-virtualenv",
                "no tox that reads the result can be installed beside this virtualenv, so the pin is now `virtualenv_spec`",
                "keep it only in the environments whose Python needs it",
            ),
            Self::DottedNameLookedUp { table } => {
                Wording::info("target-tox", format!("this is now said in `{RUN_BASE}` and `{table}`"))
            }
            Self::StopsBeforeProvisioning { release, construct } => before_provisioning(format!(
                "a tox before {release} cannot read {construct} here, and may stop before it provisions a newer one"
            )),
            Self::RejectsBeforeProvisioning { name } => before_provisioning(format!(
                "a tox before {} rejects `-e {name}` before it provisions a newer one",
                since::ENV_BASE
            )),
            Self::RangeClosed { target } => Wording::warning(
                "open-range",
                format!("tox {target} has no open range; these are the versions that tox {} gives", Release::NEWEST),
                "add later versions when they come",
            ),
        }
    }
}

fn before_provisioning(message: String) -> Wording {
    Wording::info("provisioning", message).with_remedy("if the project runs one, make that release the target")
}
