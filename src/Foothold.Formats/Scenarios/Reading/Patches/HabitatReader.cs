using Foothold.Core.Decisions;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Patches;

/// <summary>Reads a species' habitat over the years, by row of the patches' table. Runs once.</summary>
/// <param name="standing">By row: the habitat until a year is listed.</param>
internal sealed class HabitatReader(Records patches, double[] standing, ReadLog log)
{
    // By outlook, of which "" holds under all, and by year: each row's new habitat, or NaN.
    private readonly SortedDictionary<string, Dictionary<int, double[]>> changes = new(
        StringComparer.OrdinalIgnoreCase
    );
    private readonly SortedSet<int> years = [0];

    public HabitatCourse FromRasters(
        IReadOnlyList<HabitatRaster> rasters,
        StepResult<RowPlaces> places,
        SourceFiles files
    )
    {
        foreach (var (source, year, outlook) in rasters)
        {
            var change = ChangeIn(outlook, year, source.Path);
            if (!double.IsNaN(change[0]))
            {
                throw new InputException(
                    source.Path,
                    null,
                    $"Habitat is given twice for year {year}{Under(outlook)}.",
                    "Give each raster its own \"year\" or \"outlook\"."
                );
            }

            RasterColumns.SharesOf("habitat", source, patches, places, files, log).CopyTo(change, 0);
        }

        log.Understood.Add(
            $"{Phrases.Some([.. rasters.Select(one => one.Raster.Path).Distinct()])}: "
                + $"{Phrases.Count(rasters.Count, "raster")} of habitat"
        );
        return Assemble();
    }

    public HabitatCourse FromTable(TableOpener opener, TableSpec spec, IncompleteRows incomplete)
    {
        using var table = opener.Open(spec, Columns.OfHabitat);
        var needed = table.Require(Columns.PatchId, Columns.Habitat);
        var (yearCell, outlookCell) = (table.Find(Columns.Year), table.Find(Columns.Outlook));
        var index = new IdIndex(patches.Ids);
        OrderedDictionary<string, int> strangers = [];
        List<(double[] Change, int Patch)> places = [];
        List<Cell> cells = [];
        for (var rows = 1; table.Read(); rows++)
        {
            var row = table.Rows;
            if (rows > Limits.HabitatRows)
            {
                throw Limits.Exceeded(
                    table.File,
                    Phrases.Count(Limits.HabitatRows, "row"),
                    "List only what changes, or give rasters."
                );
            }

            if (index.Find(row[needed[0]]) is not IdIndex.Unknown and var patch)
            {
                var outlook =
                    outlookCell < 0 || NumberText.IsMissing(row[outlookCell].ToString())
                        ? ""
                        : row[outlookCell].ToString();
                places.Add((ChangeIn(outlook, yearCell < 0 ? 0 : YearIn(table, yearCell), table.File), patch));
                cells.Add(new Cell(row[needed[1]].ToString(), row.Row, row.IsNumber(needed[1])));
                table.Marks.Observe(Columns.Habitat, NumberText.Of(cells[^1].Text, cells[^1].IsNumber));
            }
            else
            {
                strangers.TryAdd(row[needed[0]].ToString(), row.Row);
            }
        }

        table.Describe($"{Phrases.Count(cells.Count, "row")} of habitat");
        incomplete.Report(
            table.File,
            [.. strangers.Values],
            $"a patch that is not in {patches.File} ({Phrases.Some([.. strangers.Keys])})",
            "Correct the ids"
        );
        Fill(new Field(table.File, Columns.Habitat, table.Headings[needed[1]], [.. cells], table.Marks), places);
        return Assemble();
    }

    private static string Under(string outlook) => outlook.Length == 0 ? "" : $" under {Phrases.Quote(outlook)}";

    private static int YearIn(Table table, int cell) =>
        NumberText.Of(table.Rows[cell]).Smaller is >= 0 and <= Limits.Years and var year && double.IsInteger(year)
            ? (int)year
            : throw new InputException(
                table.File,
                table.Place(cell),
                $"{Phrases.Quote(table.Rows[cell])} is not a year from 0 to {Limits.Years:N0}.",
                HabitatSettings.YearCure
            );

    private void Fill(Field field, List<(double[] Change, int Patch)> places)
    {
        foreach (var (row, share) in field.Numbers(log).Index())
        {
            var (change, patch) = places[row];
            if (double.IsNaN(share) || !double.IsNaN(change[patch]))
            {
                log.Refuse(
                    field.File,
                    field.Place(row),
                    double.IsNaN(share) ? "The habitat is missing." : "This patch, year and outlook are given twice.",
                    "Give each one value, from 0 to 1."
                );
            }

            change[patch] = share;
        }
    }

    private double[] ChangeIn(string outlook, int year, string file)
    {
        var byYear = changes.TryGetValue(outlook, out var known) ? known : changes[outlook] = [];
        if (!byYear.TryGetValue(year, out var change))
        {
            years.Add(year);
            byYear[year] = change =
                (long)changes.Count * years.Count * standing.Length <= Limits.HabitatValues
                    ? [.. standing.Select(_ => double.NaN)]
                    : throw Limits.Exceeded(
                        file,
                        $"{Limits.HabitatValues:N0} for patches times outlooks times years",
                        "Give fewer years or outlooks."
                    );
        }

        return change;
    }

    private HabitatCourse Assemble()
    {
        string[] outlooks = [.. changes.Keys.Where(name => name.Length > 0).DefaultIfEmpty("")];
        Dictionary<(double[], double[]), double[]> applied = [];
        return new HabitatCourse(outlooks, [.. years], Array.ConvertAll(outlooks, CourseUnder));

        double[][] CourseUnder(string outlook)
        {
            var shares = standing;
            return [.. years.Select(year => shares = Apply(Apply(shares, "", year), outlook, year))];
        }

        double[] Apply(double[] shares, string outlook, int year)
        {
            if (changes.GetValueOrDefault(outlook)?.GetValueOrDefault(year) is not { } change)
            {
                return shares;
            }

            return applied.TryGetValue((shares, change), out var known)
                ? known
                : applied[(shares, change)] = [.. shares.Zip(change, (old, now) => double.IsNaN(now) ? old : now)];
        }
    }
}
