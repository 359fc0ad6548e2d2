using System.Globalization;
using System.Runtime.CompilerServices;
using Foothold.Core.Cascades;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Patches;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>Reads the cascades table, in any order of rows and without a string for each cell.</summary>
/// <remarks>A row with neither end is no link. It only says that its sample and year exist.</remarks>
internal static class CascadeReader
{
    /// <summary>In place of a link's source: the colonist came from outside the map.</summary>
    public const string Outside = "(outside)";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Cascade[] Read(TableOpener opener, TableSpec spec, PatchIds patches, ReadLog log)
    {
        using var table = opener.Open(spec, Columns.OfCascades);
        var cells = table.Require(Columns.OfCascades);
        var years = new Dictionary<(int Sample, int Year), List<Link>>();
        var current = (0, 0);
        var links = new List<Link>();
        var rows = 0;
        var hasOutside = false;
        while (table.Read())
        {
            if (++rows > Limits.CascadeRows)
            {
                throw Limits.Exceeded(
                    table.File,
                    Phrases.Count(Limits.CascadeRows, "row"),
                    "Supply fewer samples or years."
                );
            }

            var key = (Ordinal(table, cells[0], Limits.Samples, log), Ordinal(table, cells[1], Limits.Years, log));
            if (key != current)
            {
                current = key;
                links = years.TryGetValue(key, out var known) ? known : years[key] = [];
                CheckSize(table, years.Count);
            }

            var from = table.Rows[cells[2]];
            var to = table.Rows[cells[3]];
            if (from.IsEmpty && to.IsEmpty)
            {
                continue;
            }

            var isFromOutside = from is Outside && !patches.Knows(Outside);
            hasOutside |= isFromOutside;
            var link = new Link(
                isFromOutside ? patches.Outside : patches.In(table, cells[2], from, log),
                patches.In(table, cells[3], to, log)
            );
            if (link.From != PatchIds.None && link.To != PatchIds.None)
            {
                links.Add(link);
            }
        }

        return rows > 0
            ? Assemble(table, years, rows, hasOutside ? [new Link(patches.Outside, patches.Outside)] : [], log)
            : throw new InputException(
                table.File,
                null,
                "The table has headings but no rows.",
                "Give one row for each live link."
            );
    }

    private static Cascade[] Assemble(
        Table table,
        Dictionary<(int Sample, int Year), List<Link>> links,
        int rows,
        Link[] everyYear,
        ReadLog log
    )
    {
        var samples = links.Keys.Select(key => key.Sample).ToHashSet();
        var count = samples.Max();
        var years = links.Keys.Max(key => key.Year);
        CheckSize(table, count * years);
        table.Describe(
            $"{Phrases.Count(rows, "row")}, {Phrases.Count(count, "sample")} of {Phrases.Count(years, "year")}"
        );
        if (samples.Count < count)
        {
            var absent = Enumerable.Range(1, count).Except(samples).Select(sample => $"{sample}").ToList();
            log.Notes.Add(
                $"{table.File}: a sample with no rows is a future in which the "
                    + $"species dies out at once ({Phrases.Some(absent)})."
            );
        }

        return
        [
            .. Enumerable
                .Range(1, count)
                .Select(sample => new Cascade([
                    .. Enumerable
                        .Range(1, years)
                        .Select(year =>
                            links.Remove((sample, year), out var live) ? [.. live, .. everyYear] : everyYear
                        ),
                ])),
        ];
    }

    private static void CheckSize(Table table, int sampleYears)
    {
        if (sampleYears > Limits.SampleYears)
        {
            throw Limits.Exceeded(
                table.File,
                $"{Phrases.Amount(Limits.SampleYears)} for samples times years",
                "Supply fewer samples or years."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Ordinal(Table table, int cell, int most, ReadLog log)
    {
        var text = table.Rows[cell];
        double number = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var whole)
            ? whole
            : NumberText.Of(text).Smaller;
        if (number >= 1 && number <= most && double.IsInteger(number))
        {
            return (int)number;
        }

        log.Refuse(
            table.File,
            table.Place(cell),
            $"{Phrases.Quote(text)} is not a whole number from 1 to {Phrases.Amount(most)}.",
            "Number samples and years from 1."
        );
        return 1;
    }
}
