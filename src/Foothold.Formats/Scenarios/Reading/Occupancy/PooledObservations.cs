using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Reading.Surveys;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Occupancy;

/// <summary>
/// Pools the rows of a table of occupancy by patch: it is occupied if any row says so, and unknown if it has none.
/// </summary>
internal sealed class PooledObservations(Records observed, Records patches, ReadLog log)
{
    /// <summary>Finds the patches of the rows by their ids.</summary>
    public bool?[] ById(IncompleteRows incomplete)
    {
        if (observed[observed.IdColumn] is null && !observed.Table.Spec.Columns.ContainsKey("id"))
        {
            throw new InputException([
                observed.Table.Lacks(
                    observed.IdColumn,
                    "Rows can also be matched by place, if both they and the patches have coordinates."
                ),
            ]);
        }

        if (observed[observed.IdColumn] is { } named)
        {
            RowNumberIds.Check(patches, observed.Table, named.Heading, log);
        }

        var index = new IdIndex(patches.Ids);
        var matches = observed.Ids.Select(id => index.Find(id)).ToList();
        CheckPooling([.. matches.Select((match, row) => match == IdIndex.Unknown ? -1L - row : match)]);

        // Any further column might be the count, and then not every row is occupied.
        var isList = observed[Columns.Seen] is null;
        if (isList && observed.Table.Headings.Count(heading => heading.Text.Length > 0) > 1)
        {
            throw new InputException([
                observed.Table.Lacks(Columns.Seen, "If every row is occupied, add \"defaults\": {\"occupied\": true}."),
            ]);
        }

        var flags = Flags(observed[Columns.Seen]);
        incomplete.Drop(
            observed,
            DroppedRows.None,
            $"an occupied patch that is not in {patches.File}",
            i => flags[i] == true && matches[i] == IdIndex.Unknown,
            "Correct the ids"
        );
        return Gather([.. matches.Select(match => match == IdIndex.Unknown ? [] : new[] { match })], flags, isList);
    }

    /// <param name="matches">By row: the patches that it lies in; null if its place is too uncertain to say.</param>
    public bool?[] ByPlace(int[]?[] matches)
    {
        RequireOne(Columns.Species);
        WarnOfUnnamedSpecies(new long[observed.Count]);
        var flags = Flags(observed[Columns.Seen] ?? UnnamedAbsences.AmongPlaces(observed, log));
        CheckCertainty(matches);
        var seen = Enumerable
            .Range(0, observed.Count)
            .Where(row => flags[row] == true && matches[row] is not null)
            .ToList();
        var stray = seen.FindAll(row => matches[row] is []);
        var cure = $"To match those farther off, set the metres: {observed.Table.Spec.With("\"within\": 500")}.";
        if (stray.Count > 0 && stray.Count == seen.Count)
        {
            throw new InputException(
                observed.File,
                null,
                $"No sighting lies in or near a patch of {patches.File}.",
                $"Check the coordinates. {cure}"
            );
        }

        if (stray.Count > 0)
        {
            var rows = Phrases.Rows(stray.ConvertAll(row => observed.Rows[row]));
            log.Warn(
                $"{observed.File}: no patch was found for {stray.Count:N0} of "
                    + $"{Phrases.Count(seen.Count, "sighting")} ({rows}). {cure}"
            );
        }

        WarnOfYears();
        log.Understood.Add("  matched to patches by place");
        return Gather([.. matches.Select(found => found ?? [])], flags, isList: !flags.Contains(false));
    }

    /// <param name="pools">By row: its patch, or a number of its own.</param>
    private void CheckPooling(long[] pools)
    {
        var repeats = pools.Distinct().Count() < pools.Length;
        if (repeats)
        {
            log.Notes.Add(
                $"{observed.File}: rows with one id were taken for repeat visits, of which one sighting is enough."
            );
        }

        // The other columns of the patches' own table describe the patches.
        if (!repeats && observed.File == patches.File)
        {
            return;
        }

        var holdsAmounts = observed[Columns.Seen]?.Heading.Stem == "amount";
        if (
            repeats
            || holdsAmounts
            || observed[Columns.Species] is { } named && !MixedSpecies.MayDescribePatches(named.Heading)
        )
        {
            RequireOne(Columns.Species);
        }

        if (repeats && observed[Columns.SightingYear]?.Heading.Stem is "year" or "step")
        {
            RequireOne(Columns.SightingYear);
        }

        WarnOfUnnamedSpecies(holdsAmounts ? new long[observed.Count] : pools);
        WarnOfYears();
        UnheadedVisits.Warn(observed.Table, observed.Spare, log);
    }

    private void WarnOfUnnamedSpecies(long[] pools)
    {
        if (observed[Columns.Species] is null)
        {
            var spare = observed.Spare.Where(column => !SightingMatcher.MayHidePlace(column.Heading)).ToList();
            MixedSpecies.WarnOfUnnamed(observed.Table, spare, pools, log);
        }
    }

    private void CheckCertainty(int[]?[] matches)
    {
        var vague = observed.Rows.Where((_, row) => matches[row] is null).ToList();
        const string Cause = "is obscured, or too uncertain to match";
        if (vague.Count > 0 && vague.Count == observed.Count)
        {
            throw new InputException(
                observed.File,
                null,
                $"The place of every row {Cause}.",
                "Ask the portal or the observers for the true places, which are hidden for threatened species."
            );
        }

        if (vague.Count > 0)
        {
            log.Warn(
                $"{observed.File}: {Phrases.Count(vague.Count, "row")} left out, "
                    + $"whose place {Cause} ({Phrases.Rows(vague)})."
            );
        }
    }

    // Failing a known heading, any column of nothing but dates or recent years will do.
    private void WarnOfYears()
    {
        static bool IsWhen(string text) =>
            DateText.IsDate(text) || (text.Length == 4 && DateText.CalendarYearIn(text) is >= 1900 and < 2050);

        var spec = observed.Table.Spec;
        var field = observed[Columns.SightingYear];
        var spare = spec.Columns.ContainsKey("year")
            ? null
            : observed.Spare.FirstOrDefault(column => column.Values.Count > 0 && column.Values.TrueForAll(IsWhen));
        var texts = field is null ? spare?.Values ?? [] : Values(Columns.SightingYear);
        var years = texts.Select(text => DateText.YearOf(text, spec.IsYearFirst == true)).OfType<int>().Distinct();
        var inOrder = years.OrderBy(year => year < 100 ? DateText.InFull(year) : year).ToList();
        if (inOrder is [var first, .., var last] && (field?.Heading ?? spare?.Heading) is { } heading)
        {
            log.Warn(
                $"{observed.File}: sightings from {first:00} to {last:00} all count as occupancy today. "
                    + $"To keep one year: {spec.Keeping(heading.Text, $"{last}")}."
            );
        }
    }

    /// <summary>A sighting whose animals were not counted is still a sighting.</summary>
    private bool?[] Flags(Field? field)
    {
        bool? unstated = field is null || field.Heading.Stem is "individualcount" or "observationcount" ? true : null;
        return field is null
            ? [.. observed.Ids.Select(_ => unstated)]
            : Array.ConvertAll(field.Flags(log), flag => flag ?? unstated);
    }

    /// <param name="isList">The table lists only where the species is, so the other patches are empty.</param>
    private bool?[] Gather(int[][] matches, bool?[] flags, bool isList)
    {
        var known = new bool?[patches.Count];
        Array.Fill(known, isList ? false : null);
        foreach (var (row, patch) in matches.SelectMany((found, row) => found.Select(patch => (row, patch))))
        {
            known[patch] = known[patch] == true ? true : flags[row] ?? known[patch];
        }

        return known;
    }

    private List<string> Values(Column column) =>
        [
            .. (observed[column]?.Cells ?? [])
                .Select(cell => cell.Text)
                .Where(text => !NumberText.IsMissing(text))
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .Order(StringComparer.Ordinal),
        ];

    private void RequireOne(Column column)
    {
        if (Values(column) is [_, _, ..] values && observed[column] is { } field)
        {
            throw MixedSpecies.Refusal(observed.Table, column, field.Heading, values);
        }
    }
}
