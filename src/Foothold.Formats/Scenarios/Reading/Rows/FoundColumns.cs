using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Rows;

/// <summary>Which cell of a row holds which of the columns that were asked for.</summary>
/// <param name="IdCell">-1 where the rows' numbers are the ids.</param>
/// <param name="Present">The id first, if a cell holds it.</param>
/// <param name="RivalIdCells">Others that look like the id too.</param>
internal sealed record FoundColumns(Column Id, int IdCell, (Column Column, int Cell)[] Present, int[] RivalIdCells)
{
    private const int MostRivals = 3;

    public static FoundColumns In(Table table, IReadOnlyList<Column> columns)
    {
        var id = columns[0];
        var isNumbered = table.Spec.Columns.GetValueOrDefault(id.Name) == TableSpec.RowNumbers;
        var idCell = isNumbered ? -1 : table.Find(id);
        if (!isNumbered && idCell < 0 && !table.HasHeadings && !table.Spec.Columns.ContainsKey(id.Name))
        {
            idCell = table.Take(0, id);
        }

        if (!isNumbered && idCell < 0 && !id.IsOptional)
        {
            throw new InputException([
                table.Lacks(id, $"\"{TableSpec.RowNumbers}\" as the heading numbers the rows from 1."),
            ]);
        }

        // The last rank holds the row numbers that GIS programs add, which are nobody's id while there is another.
        string[] stems = [.. id.Ranks.SkipLast(1).SelectMany(rank => rank)];
        int[] rivals = table.Spec.Columns.ContainsKey(id.Name) ? [] : [.. table.Free(stems).Take(MostRivals)];
        var cells = columns.Select(column => (Column: column, Cell: column == id ? idCell : table.Find(column)));
        (Column Column, int Cell)[] present = [.. cells.Where(found => found.Cell >= 0)];
        var lacksOccupancy =
            !table.Spec.HoldsSurveys
            && columns.Except(present.Select(found => found.Column)).Any(column => column.Name == "occupied");
        return new FoundColumns(
            id,
            idCell,
            lacksOccupancy ? [.. present, .. RepeatVisits.FindColumns(table)] : present,
            rivals
        );
    }
}
