namespace Foothold.Formats.Tables;

/// <summary>
/// Tells a table's rows of data from a row of units at its head, and from totals and remarks at its foot.
/// </summary>
/// <param name="idCell">-1 if no cell holds an id.</param>
internal sealed class Margins(Table table, int idCell)
{
    private int lastRow;

    /// <summary>Moves the table to its next row of data. What is passed over gets a note.</summary>
    public bool Read()
    {
        while (table.Read())
        {
            if (table.HasShapes || !SkipsRow())
            {
                lastRow = table.Rows.Row;
                return true;
            }
        }

        return false;
    }

    // A capital M is more often a male than a metre.
    private static bool IsUnit(string text) =>
        text != "M"
        && (
            (Units.Metres(text) ?? Units.SquareMetres(text)) is not null
            || Units.IsDegrees(text)
            || NumberText.IsCurrency(Heading.Squeeze(text))
            || text.Trim('(', ')', '[', ']') is "°" or "€" or "$" or "£"
        );

    private bool SkipsRow()
    {
        if (lastRow > 0 && IsFooter())
        {
            table.NoteFooter();
            return true;
        }

        return table.Rows.Row == table.HeadingRow + 1 && MayBeUnits() && table.TakeUnitsRow();
    }

    private bool MayBeUnits()
    {
        var units = table.Rows.Cells().Where((cell, at) => at != idCell && IsUnit(cell)).Count();
        return idCell < 0 ? units > 0 : table.Rows[idCell] is [] or "-" or "–" || units > 1;
    }

    // A row of totals, or a sentence by itself after an empty row.
    private bool IsFooter()
    {
        var source = table.Rows;
        var label = source[Math.Max(0, idCell)].ToString();
        if (Table.IsTotal(label.Length > 0 ? label : source[0].ToString()))
        {
            return true;
        }

        var followsEmptyRow = source.Row > lastRow + 1 && table.Spec.Where.Count == 0;
        return followsEmptyRow
            && table.Headings.Length > 1
            && source[0].Count(' ') > 1
            && source.Cells().Count(cell => cell.Length > 0) == 1;
    }
}
