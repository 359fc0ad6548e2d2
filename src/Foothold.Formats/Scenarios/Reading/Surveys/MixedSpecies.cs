using System.Text.RegularExpressions;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Surveys;

/// <summary>Keeps rows of several species from passing for repeat visits to one.</summary>
internal static partial class MixedSpecies
{
    // More kinds than this must each fill two rows on average, or they are remarks.
    private const int FewKinds = 12;

    // Of a longer table, only some whole pools are compared.
    private const int RowsCompared = 100_000;

    /// <param name="values">Of the column that the rows must agree in; two or more.</param>
    public static InputException Refusal(Table table, Column column, Heading heading, List<string> values) =>
        new(
            table.File,
            $"column {Phrases.Safe(heading.Text)}",
            $"The rows are of more than one {column.Name}: {Phrases.Some(values)}.",
            $"Keep one: {table.Spec.Keeping(heading.Text, values[^1])}. " + $"Or pool them: {Ignoring(table, column)}."
        );

    /// <summary>Marxan and prioritizr call a species a feature, but so do those who list ponds and ditches.</summary>
    public static bool MayDescribePatches(Heading heading) => heading.Stem == "feature";

    /// <summary>
    /// Warns of a spare column whose few values tell apart rows that are pooled, as the names of species would.
    /// </summary>
    /// <param name="pools">By row: a number that it shares with the rows that it is pooled with.</param>
    public static void WarnOfUnnamed(Table table, List<SpareColumn> spare, IReadOnlyList<long> pools, ReadLog log)
    {
        if (table.Spec.Columns.ContainsKey(Columns.Species.Name))
        {
            return;
        }

        foreach (var column in spare.Where(column => HoldsKinds(column) && Divides(column, pools)).Take(3))
        {
            log.Warn(
                $"{table.File}: rows that differ in the column {Phrases.Safe(column.Heading.Text)} "
                    + $"({Phrases.Some(column.Values)}) were pooled. "
                    + $"If those are species, keep one: {table.Spec.Keeping(column.Heading.Text, column.Values[0])}. "
                    + $"If not, say so: {Ignoring(table, Columns.Species)}."
            );
        }
    }

    private static string Ignoring(Table table, Column column) =>
        table.Spec.With($"\"columns\": {{\"{column.Name}\": null}}");

    private static bool HoldsKinds(SpareColumn column) =>
        column is { IsWhole: true, Values.Count: > 1 and var kinds, Heading.Text.Length: > 0 }
        && (kinds <= FewKinds ? kinds < column.Count : kinds * 2 <= column.Count)
        && !OfTheVisit().IsMatch(column.Heading.Stem)
        && !Answers.AreYesAndNo(column.Values)
        && !column.Values.TrueForAll(DateText.IsDate);

    // Numbers are more often measured than codes, so they count only if no pool has one twice.
    private static bool Divides(SpareColumn column, IReadOnlyList<long> pools)
    {
        var stride = (column.Count / RowsCompared) + 1;
        var rows = Enumerable
            .Range(0, column.Count)
            .Where(row => pools[row] % stride == 0 && column[row].Length > 0)
            .ToList();
        var kinds = rows.Select(row => (pools[row], column[row])).Distinct().Count();
        var numbers = column.Values.ConvertAll(text => NumberText.Of(text));
        var mayBeCodes = kinds == rows.Count && numbers.TrueForAll(number => double.IsInteger(number.Smaller));
        return kinds > rows.Select(row => pools[row]).Distinct().Count()
            && (mayBeCodes || !numbers.TrueForAll(number => number.IsNumber));
    }

    [GeneratedRegex(
        "^(visit|survey|occasion|round|rep|replicate|session|check|month|week|day)(no|nr|num|number|id)?$"
            + "|^(observer|surveyor|recorder|recordedby|weather|temp|wind|cloud|rain|effort|duration|julian|doy)"
            + "|time$|date$|^year$|^(notes?|comments?|remarks?)$"
    )]
    private static partial Regex OfTheVisit();
}
