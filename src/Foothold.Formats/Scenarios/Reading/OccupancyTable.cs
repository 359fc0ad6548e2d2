using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>
/// Reads a survey or a table of sightings. A patch is occupied if any of its rows says so, and unknown if it has none.
/// </summary>
internal sealed class OccupancyTable(Records survey, Records patches, ReadLog log)
{
    /// <summary>Finds the patches of the rows by their ids.</summary>
    public bool?[] ById(IncompleteRows incomplete)
    {
        if (survey[survey.IdColumn] is null && !survey.Table.Spec.Columns.ContainsKey("id"))
        {
            throw new InputException([
                survey.Table.Lacks(
                    survey.IdColumn,
                    "Rows can also be matched by place, if both they and the patches have coordinates."
                ),
            ]);
        }

        if (survey[survey.IdColumn] is { } named)
        {
            RowNumberIds.Check(patches, survey.Table, named.Heading, log);
        }

        var index = new IdIndex(patches.Ids);
        var matches = survey.Ids.ConvertAll(id => index.Find(id));
        CheckPooling([.. matches.Select((match, row) => match == IdIndex.Unknown ? -1L - row : match)]);

        // Any further column might be the count, and then not every row is occupied.
        var isList = survey[Columns.Seen] is null;
        if (isList && survey.Table.Headings.Count(heading => heading.Text.Length > 0) > 1)
        {
            throw new InputException([
                survey.Table.Lacks(Columns.Seen, "If every row is occupied, add \"defaults\": {\"occupied\": true}."),
            ]);
        }

        var flags = Flags(survey[Columns.Seen]);
        incomplete.Find(
            survey,
            new bool[survey.Count],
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
        WarnOfUnnamedSpecies(new long[survey.Count]);
        var flags = Flags(survey[Columns.Seen] ?? UnnamedAbsences.AmongPlaces(survey, log));
        CheckCertainty(matches);
        var seen = Enumerable
            .Range(0, survey.Count)
            .Where(row => flags[row] == true && matches[row] is not null)
            .ToList();
        var stray = seen.FindAll(row => matches[row] is []);
        var cure = $"To match those farther off, set the metres: {survey.Table.Spec.With("\"within\": 500")}.";
        if (stray.Count > 0 && stray.Count == seen.Count)
        {
            throw new InputException(
                survey.File,
                null,
                $"No sighting lies in or near a patch of {patches.File}.",
                $"Check the coordinates. {cure}"
            );
        }

        if (stray.Count > 0)
        {
            var rows = Phrases.Rows(stray.ConvertAll(row => survey.Rows[row]));
            log.Warn(
                $"{survey.File}: no patch was found for {stray.Count:N0} of "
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
                $"{survey.File}: rows with one id were taken for repeat visits, of which one sighting is enough."
            );
        }

        // The other columns of the patches' own table describe the patches.
        if (!repeats && survey.File == patches.File)
        {
            return;
        }

        var holdsAmounts = survey[Columns.Seen]?.Heading.Stem == "amount";
        if (
            repeats
            || holdsAmounts
            || survey[Columns.Species] is { } named && !MixedSpecies.MayDescribePatches(named.Heading)
        )
        {
            RequireOne(Columns.Species);
        }

        if (repeats && survey[Columns.SightingYear]?.Heading.Stem is "year" or "step")
        {
            RequireOne(Columns.SightingYear);
        }

        WarnOfUnnamedSpecies(holdsAmounts ? new long[survey.Count] : pools);
        WarnOfYears();
        UnnamedAbsences.WarnOfUnheaded(survey.Table, survey.Spare, log);
    }

    private void WarnOfUnnamedSpecies(long[] pools)
    {
        if (survey[Columns.Species] is null)
        {
            var spare = survey.Spare.FindAll(column => !Sightings.MayHidePlace(column.Heading));
            MixedSpecies.WarnOfUnnamed(survey.Table, spare, pools, log);
        }
    }

    private void CheckCertainty(int[]?[] matches)
    {
        var vague = survey.Rows.Where((_, row) => matches[row] is null).ToList();
        const string Cause = "is obscured, or too uncertain to match";
        if (vague.Count > 0 && vague.Count == survey.Count)
        {
            throw new InputException(
                survey.File,
                null,
                $"The place of every row {Cause}.",
                "Ask the portal or the observers for the true places, which are hidden for threatened species."
            );
        }

        if (vague.Count > 0)
        {
            log.Warn(
                $"{survey.File}: {Phrases.Count(vague.Count, "row")} left out, "
                    + $"whose place {Cause} ({Phrases.Rows(vague)})."
            );
        }
    }

    // Failing a known heading, any column of nothing but dates or recent years will do.
    private void WarnOfYears()
    {
        static bool IsWhen(string text) =>
            DateText.IsDate(text) || (text.Length == 4 && DateText.CalendarYearIn(text) is >= 1900 and < 2050);

        var spec = survey.Table.Spec;
        var field = survey[Columns.SightingYear];
        var spare = spec.Columns.ContainsKey("year")
            ? null
            : survey.Spare.Find(column => column.Values.Count > 0 && column.Values.TrueForAll(IsWhen));
        var texts = field is null ? spare?.Values ?? [] : Values(Columns.SightingYear);
        var years = texts.Select(text => DateText.YearOf(text, spec.IsYearFirst == true)).OfType<int>().Distinct();
        var inOrder = years.OrderBy(year => year < 100 ? DateText.InFull(year) : year).ToList();
        if (inOrder is [var first, .., var last] && (field?.Heading ?? spare?.Heading) is { } heading)
        {
            log.Warn(
                $"{survey.File}: sightings from {first:00} to {last:00} all count as occupancy today. "
                    + $"To keep one year: {spec.Keeping(heading.Text, $"{last}")}."
            );
        }
    }

    /// <summary>A sighting whose animals were not counted is still a sighting.</summary>
    private bool?[] Flags(Field? field)
    {
        bool? unstated = field is null || field.Heading.Stem is "individualcount" or "observationcount" ? true : null;
        return field is null
            ? [.. survey.Ids.Select(_ => unstated)]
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
            .. (survey[column]?.Cells ?? [])
                .Select(cell => cell.Text)
                .Where(text => !NumberText.IsMissing(text))
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .Order(StringComparer.Ordinal),
        ];

    private void RequireOne(Column column)
    {
        if (Values(column) is [_, _, ..] values && survey[column] is { } field)
        {
            throw MixedSpecies.Refusal(survey.Table, column, field.Heading, values);
        }
    }
}
