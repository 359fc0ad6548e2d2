using System.Text.RegularExpressions;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Tables;

/// <summary>A column that could serve as the id: it is filled in, and different, in every row.</summary>
internal sealed partial class IdCandidate(int cell, Heading heading)
{
    private const int LongestId = 80;

    // Few rows are enough to strike off most columns, and keeping every cell of the others takes memory.
    private const int RowsToShortlist = 1000;
    private const int Shortlist = 8;

    public int Cell => cell;

    public Heading Heading => heading;

    /// <summary>The row of each id, as the file numbers them.</summary>
    public Dictionary<string, int> Rows { get; } = [];

    public bool IsHeadedSo => IdHeading().IsMatch(heading.Text);

    public bool HoldsNames => Rows.Keys.All(id => !NumberText.Of(id).IsNumber);

    /// <summary>Among the columns that nothing has taken; those that are headed like an id come first.</summary>
    public static List<IdCandidate> In(Table table)
    {
        var left = table
            .Free()
            .Select(cell => new IdCandidate(cell, table.Headings[cell]))
            .Where(column => column.Heading.Text.Length > 0)
            .OrderByDescending(column => column.IsHeadedSo)
            .Take(Limits.LayerFields)
            .ToList();
        using var again = table.Again();
        var data = new Margins(again, 0);
        for (var rows = 0; left.Count > 0 && rows < Limits.Rows && data.Read(); rows++)
        {
            left.RemoveAll(column => !column.Takes(again.Rows));
            left = rows == RowsToShortlist ? [.. left.Take(Shortlist)] : left;
        }

        return left;
    }

    /// <summary>
    /// Which of some cells of another table holds these ids; -1 if none does. Numbers must have the same heading too.
    /// </summary>
    public int CellIn(Table other, List<int> cells, TableSample sample)
    {
        var index = new IdIndex([.. Rows.Keys]);
        bool IsAlike(int at) => other.Headings[at].Stem == heading.Stem || sample.HoldsNames(at);
        return cells.FirstOrDefault(at => IsAlike(at) && sample.MostlyHolds(at, index), -1);
    }

    private bool Takes(RowSource row)
    {
        var id = row[cell].ToString();
        var isAmount = NumberText.Of(id) is { IsNumber: true } number && !double.IsInteger(number.Smaller);
        return !NumberText.IsMissing(id)
            && id.Length <= LongestId
            && !isAmount
            && !DateText.IsDate(id)
            && Rows.TryAdd(id, row.Row);
    }

    [GeneratedRegex(
        @"(?i:(?:^|[^\p{L}])(?:id|no|nr|num|number|code|ref|key|apn|pin)(?:$|[^\p{L}]))|(?:ID|Id|No|Code)$|^\p{L}id$"
    )]
    private static partial Regex IdHeading();
}
