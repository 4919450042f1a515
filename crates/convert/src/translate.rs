//! tox's sections of an INI file to formatted TOML. Each phase imports only those before it.

use crate::limits::Budget;
pub(crate) use crate::read::sections::Dialect;
pub(crate) use crate::request::{Layout, Packaging, Request, Role, Translation, section_roles};
use crate::sink::Sink;
use crate::{Error, arrange, emit, lower, polish, read, resolve, retarget};

pub(crate) fn translate(request: &Request<'_>) -> Result<Translation, Error> {
    let budget = Budget::for_input(request.ini.text.len());
    let sink = Sink::new(request.answers, request.force);

    let config = read::read(request.ini, request.dialect, &budget, &sink)?;
    let file = resolve::resolve(&config, request, &budget)?;
    let values = lower::Lowering::new(&file, &sink);
    let mut document = arrange::arrange(values, request)?;
    polish::respell(&mut document, &file, request.settings, &sink);
    retarget::retarget(&mut document, &file, request, &sink)?;
    polish::shorten(&mut document, &file, request.settings, &sink)?;
    let min_tox = retarget::require(&mut document, &file, request, &sink)?.to_string();
    let toml = emit::emit(document, &file, request, &sink)?;

    let (notes, questions) = sink.finish();
    Ok(Translation { toml, questions, notes, min_tox })
}
