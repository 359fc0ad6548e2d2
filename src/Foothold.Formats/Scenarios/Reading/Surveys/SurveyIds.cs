using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>Finds the column of a table of surveys that names the patches.</summary>
internal static class SurveyIds
{
    private const int RowsTried = 500;
    private const int ColumnsTried = 8;

    /// <summary>
    /// The one that is headed like an id, unless only another holds the patches' ids. -1 if there is none.
    /// </summary>
    /// <param name="again">Opens the table a second time.</param>
    public static int CellIn(SurveyTable survey, Func<Table> again, IdIndex patches)
    {
        var table = survey.Table;
        if (table.Spec.Columns.TryGetValue("id", out var named))
        {
            return named == TableSpec.RowNumbers ? -1 : table.Find(Columns.PatchId);
        }

        var headed = Columns.PatchId.Ranks.SelectMany(table.Free).ToList();
        var others = table.Free([.. table.Headings.Select(heading => heading.Stem)]).Except(headed).Take(ColumnsTried);
        List<string[]> rows = [];
        using (var sample = again())
        {
            while (rows.Count < RowsTried && sample.Read())
            {
                rows.Add([.. table.Headings.Select((_, cell) => sample.Rows[cell].ToString())]);
            }
        }

        // A column of counts could pass for numbered ids, so one that is not headed so must come first or hold names.
        bool Matches(int cell) => rows.Count(row => patches.Find(row[cell]) != IdIndex.Unknown) * 2 > rows.Count;
        var unheaded = others
            .Where(cell => cell == 0 || rows.Exists(row => !NumberText.Of(row[cell]).IsNumber))
            .ToList();

        // Beside a column of patches, "id" is more likely to number the visits.
        var likely = headed
            .OrderBy(cell => survey.YearCell >= 0 && table.Headings[cell].Stem == "id")
            .Concat(unheaded)
            .ToList();
        var found = likely.FirstOrDefault(Matches, likely.FirstOrDefault(-1));
        return found < 0 ? found : table.Take(found, Columns.PatchId);
    }
}
