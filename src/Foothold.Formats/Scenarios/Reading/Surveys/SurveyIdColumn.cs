using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Surveys;

/// <summary>The column of a table of surveys that names the patches.</summary>
/// <param name="Cell">-1 if there is none.</param>
/// <param name="Index">Gives the row of the patches that a name stands for.</param>
internal sealed record SurveyIdColumn(int Cell, IdIndex Index)
{
    private const int ColumnsTried = 8;

    /// <summary>The one that is headed like an id, unless only another holds the patches' ids.</summary>
    public static SurveyIdColumn Of(SurveyTable survey, Records patches, ReadLog log)
    {
        var table = survey.Table;
        var index = new IdIndex(patches.Ids);
        var isNamed = table.Spec.Columns.TryGetValue("id", out var named);
        var isSameRows = table.File == patches.File && patches[patches.IdColumn] is null && survey.YearCell < 0;
        if (isNamed ? named is null or TableSpec.RowNumbers : isSameRows)
        {
            return new(-1, index);
        }

        List<int> cells = named is null ? table.Free() : [table.Named(named)];
        if (RowNumberIds.SharedColumn(patches, table, cells, survey.Sample, log) is var (shared, names))
        {
            return new(table.Take(shared, Columns.PatchId), names);
        }

        var cell = isNamed ? cells[0] : Likeliest(survey, index);
        if (cell >= 0)
        {
            RowNumberIds.Check(patches, table, table.Headings[table.Take(cell, Columns.PatchId)], log);
        }

        return new(cell, index);
    }

    private static int Likeliest(SurveyTable survey, IdIndex patches)
    {
        var (table, sample) = (survey.Table, survey.Sample);
        var headed = Columns.PatchId.Ranks.SelectMany(table.Free).ToList();

        // A column of counts could pass for numbered ids, so one that is not headed so must come first or hold names.
        var unheaded = table
            .Free()
            .Except(headed)
            .Take(ColumnsTried)
            .Where(cell => cell == 0 || sample.HoldsNames(cell));

        // Beside a column of patches, "id" is more likely to number the visits.
        var likely = headed
            .OrderBy(cell => survey.YearCell >= 0 && table.Headings[cell].Stem == "id")
            .Concat(unheaded)
            .ToList();
        return likely.FirstOrDefault(cell => sample.MostlyHolds(cell, patches), likely.FirstOrDefault(-1));
    }
}
