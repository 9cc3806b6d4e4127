"""Results in words, the same for commands and screens."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import TYPE_CHECKING

from thesaurus.differences import Difference
from thesaurus.facts import FACT_TYPES
from thesaurus.records import AUTHORISED, KINDS, STATUSES
from thesaurus.relations import BUILT_IN
from thesaurus.rules.findings import Finding
from thesaurus.text.messages import _, later

if TYPE_CHECKING:
    from authority import Change, Conflict, ExportReport, Hit, ImportReport, Proposal, Report
    from authority.catalogue.offers import Offer, Offers
    from authority.lookup.duplicates import Duplicate

_VIA = {
    "use-and": later("use together"),
    "use-or": later("use one of"),
    "replaced": later("replaced"),
}
_SEVERITIES = {"error": later("error"), "warning": later("warning"), "info": later("remark")}
SEVERITIES = _SEVERITIES | {"off": later("off")}
DIALECTS = {"marc21": "MARC 21", "oszk": "HUNMARC (OSZK)"}
ACTIONS = {
    "import": later("import"), "add": later("add"), "edit": later("edit"), "link": later("link"),
    "unlink": later("unlink"), "rename": later("rename"), "merge": later("merge"),
    "split": later("split"), "demote": later("demote"), "swap": later("swap"),
    "retire": later("retire"), "approve": later("approve"), "delete": later("delete"),
    "undo": later("undo"), "repair": later("repair"), "settle": later("settle"),
    "copy": later("copy"), "collection": later("collection"), "align": later("alignment"),
    "move": later("move"), "tell-apart": later("not a duplicate"),
    "vocabulary": later("vocabulary"), "relation": later("relation"),
}  # fmt: skip
NOTE_NAMES = {
    "scope": later("scope note"), "definition": later("definition"),
    "history": later("biography or history"), "change": later("change note"),
    "example": later("example"), "general": later("general note"), "source": later("source"),
    "internal": later("internal note"), "see": later("explanatory see reference"),
    "see-also": later("explanatory see also reference"),
    "history-reference": later("name history"), "explanation": later("general explanation"),
    "usage": later("usage note"), "not-found": later("source without result"),
}  # fmt: skip
_FIELDS = {
    "heading": later("heading"),
    "equivalent": later("equivalent"),
    "variant": later("variant"),
    "hidden": later("hidden label"),
    "parts": later("parts"),
    "coding": later("MARC field"),
    "kind": later("kind"),
    "status": later("status"),
    "notation": later("notation"),
    "lcc": later("LC class"),
    "ddc": later("Dewey class"),
    "identifier": later("identifier"),
    "cancelled": later("cancelled identifier"),
    "uses": later("use as"),
    "thesaurus": later("thesaurus"),
    **{name: type.name for name, type in FACT_TYPES.items()},
    "record": later("record"),
    "collection": later("collection"),
    "member": later("member"),
    "not-duplicate": later("not a duplicate"),
    "not-equivalent": later("not an equivalent"),
    "vocabulary": later("vocabulary"),
    "relation": later("relation"),
}


def lead(hit: "Hit") -> str:
    """What was found, if it is not the heading itself."""
    is_other = hit.via or hit.matched != hit.heading
    return f"{hit.matched} → " if is_other and hit.match != "description" else ""


def aside(hit: "Hit") -> str:
    """What follows the heading: its hint, and the words of a description that were found."""
    found = hit.match == "description" and hit.matched not in hit.hint
    return " ".join(filter(None, (f"‹{hit.hint}›" * bool(hit.hint), f"“{hit.matched}”" * found)))


def remarks(hit: "Hit") -> list[str]:
    found = [_(_VIA[hit.via])] if hit.via in _VIA else []
    if hit.status not in (AUTHORISED, ""):
        found.append(_(STATUSES[hit.status]))
    return found + ([] if hit.id else [_("not in the file")])


def field_name(field: str) -> str:
    if relation := next((held for held in BUILT_IN if held.code == field), None):
        return relation.name()
    return _(_FIELDS.get(field) or NOTE_NAMES.get(field, "")) or field


def difference_lines(differences: Iterable[Difference]) -> Iterator[str]:
    grouped: dict[tuple[str, str], list[Difference]] = {}
    for difference in differences:
        key = difference.id, "" if difference.id else difference.heading
        grouped.setdefault(key, []).append(difference)
    for group in grouped.values():
        if title := f"{group[0].heading}  {group[0].id}".strip():
            yield title
        for _id, _heading, field, *states in group:
            codes = {"kind": KINDS, "status": STATUSES}.get(field, {})
            for sign, text in zip("-+", states, strict=True):
                if text is not None:
                    shown = _(codes[text]) if text in codes else text
                    yield f"  {sign} {field_name(field)}: {shown}"


def import_summary(report: "ImportReport") -> str:
    form = ", ".join(filter(None, (report.format, report.dialect, report.encoding)))
    summary = _(
        "{vocabulary} ({form}): {added} added, {updated} updated, {unchanged} unchanged, "
        "{rejected} rejected.",
        vocabulary=report.vocabulary,
        form=form,
        added=report.added,
        updated=report.updated,
        unchanged=report.unchanged,
        rejected=report.rejected,
    )
    if report.retired:
        summary += " " + _("Retired: {count}.", count=report.retired)
    if report.older:
        summary += " " + _("Skipped as older: {count}.", count=report.older)
    if report.conflicts:
        summary += " " + _("Conflicts to settle: {count}.", count=len(report.conflicts))
    return summary


def export_summary(report: "ExportReport") -> Iterator[str]:
    form = ", ".join(filter(None, (report.format, report.dialect)))
    yield _("Records exported: {count} ({form}).", count=report.records, form=form)
    yield from (f"  {_(what)}: {count}" for what, count in report.losses.items())


def warning_lines(report: "Report", most: int) -> Iterator[str]:
    shown = report.warnings[: most + report.rejected]
    yield from (f"{where}: {message}" for where, message in shown)
    if more := len(report.warnings) - len(shown) + report.unlisted_warnings:
        yield _("Further warnings: {count}.", count=more)


def brief_difference(change: "Change", most: int = 30) -> list[str]:
    lines = list(difference_lines(change.differences))
    if len(lines) <= most:
        return lines
    more = len({difference.id for difference in change.differences}) - sum(
        not line.startswith(" ") for line in lines[:most]
    )
    return [*lines[:most], "… " + _("Further records: {count}.", count=more) if more > 0 else "…"]


def change_title(change: "Change") -> str:
    time = datetime.fromisoformat(change.time).astimezone().strftime("%Y-%m-%d %H:%M")
    action = _(ACTIONS.get(change.action, change.action)) + (
        f" #{change.undoes}" if change.undoes else ""
    )
    undone = f"  ({_('undone')})" if change.undone else ""
    return f"#{change.number}  {time}  {change.editor}  {action}: {change.subject}{undone}"


def finding_line(finding: Finding) -> str:
    return f"{_(_SEVERITIES[finding.severity])} ({finding.rule}): {finding.message}"


def findings_summary(findings: Sequence[Finding]) -> str:
    counts = {name: sum(f.severity == name for f in findings) for name in _SEVERITIES}
    return _(
        "Errors: {error}. Warnings: {warning}. Remarks: {info}. With a sure repair: {repairs}.",
        repairs=sum(finding.repair is not None for finding in findings),
        **counts,
    )


def duplicate_line(pair: "Duplicate") -> str:
    return f"{pair.one.heading} ≈ {pair.other.heading}: {pair.message}"


def offer_line(offer: "Offer") -> str:
    record = offer.record
    variants = f"  ← {'; '.join(record.variants[:3])}" if record.variants else ""
    return f"{record.heading}  [{_(KINDS[record.kind])}, {record.number}]{variants}"


def proposal_line(proposal: "Proposal") -> str:
    source, target, score, reason = proposal
    return f"{score:.2f}  {source.name} = {target.name}  ({reason})"


def offers_remarks(offers: "Offers") -> list[str]:
    more = _(
        "The server has {count} hits. Narrow the search, or go on with --start {next}.",
        count=offers.total,
        next=offers.next,
    )
    return [*offers.problems, *[more] * (0 < offers.next <= offers.total)]


def conflict_line(conflict: "Conflict") -> str:
    return _(
        "Conflict {number} in “{heading}”, {field}: ours is “{ours}”, theirs is “{theirs}”.",
        number=conflict.number,
        heading=conflict.heading,
        field=field_name(conflict.field),
        ours=conflict.ours or "",
        theirs=conflict.theirs or "",
    )
