//! A cell as it stands in a line of tab-separated text.

/// Appends a cell so that splitting at tabs gives it back, on one line.
pub(super) fn push_cell(text: &mut String, cell: &str) {
    if cell.contains(['"', '\t', '\n', '\r']) {
        text.push('"');
        text.push_str(&cell.replace('"', "\"\"").replace(['\t', '\n', '\r'], " "));
        text.push('"');
    } else {
        text.push_str(cell);
    }
}
