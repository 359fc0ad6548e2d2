using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Starting;

/// <summary>
/// Guesses the columns that their headings do not give away. The scenario names them, so the user sees each guess.
/// </summary>
internal static class ColumnGuesses
{
    private static readonly string[] Answers = ["y", "n", "yes", "no", "true", "false", "present", "absent"];

    public static TableSpec Add(TableSpec spec, Column[] columns, TableOpener opener)
    {
        using var table = opener.Open(spec, columns);
        var lacking = columns.Where(column => table.Find(column) < 0).Select(column => column.Name).ToHashSet();
        var free = table.Free([.. table.Headings.Select(heading => heading.Stem)]);
        List<string[]> rows = [];
        while (rows.Count < 1000 && table.Read())
        {
            rows.Add([.. table.Headings.Select((_, cell) => table.Rows[cell].ToString())]);
        }

        Dictionary<string, string?> guessed = [];
        if (lacking.Contains("id"))
        {
            guessed["id"] = FirstColumnNamesRows(table, rows) ? table.Headings[0].Text : TableSpec.RowNumbers;
        }

        if (
            lacking.IsSupersetOf(["x", "y", "lon", "lat"])
            && table.Free(["e"]) is [var east]
            && table.Free(["n"]) is [var north]
        )
        {
            guessed["x"] = table.Headings[east].Text;
            guessed["y"] = table.Headings[north].Text;
        }

        bool IsYesOrNo(int cell) =>
            rows.Select(row => row[cell]).Where(text => !NumberText.IsMissing(text)).ToList() is [_, ..] answers
            && answers.TrueForAll(text => Answers.Contains(text, StringComparer.OrdinalIgnoreCase));

        if (!spec.HoldsSurveys && lacking.Contains("occupied") && free.FindAll(IsYesOrNo) is [var answer])
        {
            guessed["occupied"] = table.Headings[answer].Text;
        }

        return spec with
        {
            Columns = guessed,
        };
    }

    private static bool FirstColumnNamesRows(Table table, List<string[]> rows)
    {
        // Conefor's nodes have no headings, and their ids first.
        bool IsName(string text) => table.HasHeadings ? !NumberText.Of(text).IsNumber : !text.Contains('.');

        var names = rows.ConvertAll(row => row[0]);
        return names.Count > 0
            && table.Headings[0].Text.Length > 0
            && (table.Spec.HoldsSurveys || names.Distinct().Count() == names.Count)
            && names.TrueForAll(name => name.Length > 0 && IsName(name));
    }
}
