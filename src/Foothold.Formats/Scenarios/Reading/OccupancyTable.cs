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

        if (survey.Ids.Distinct().Count() < survey.Count)
        {
            RequireOne(Columns.Species);
            RequireOne(Columns.Year);
            log.Notes.Add(
                $"{survey.File}: rows with one id were taken for repeat visits, of which one sighting is enough."
            );
        }

        // Any further column might be the count, and then not every row is occupied.
        var isList = survey[Columns.Seen] is null;
        if (isList && survey.Table.Headings.Count(heading => heading.Text.Length > 0) > 1)
        {
            throw new InputException([
                survey.Table.Lacks(Columns.Seen, "If every row is occupied, add \"defaults\": {\"occupied\": true}."),
            ]);
        }

        var flags = Flags();
        var index = new IdIndex(patches.Ids);
        var matches = survey.Ids.ConvertAll(id => index.Find(id));
        incomplete.Find(
            survey,
            new bool[survey.Count],
            $"an occupied patch that is not in {patches.File}",
            i => flags[i] == true && matches[i] == IdIndex.Unknown,
            "Correct the ids"
        );
        return Gather([.. matches.Select(match => match == IdIndex.Unknown ? [] : new[] { match })], flags, isList);
    }

    /// <param name="matches">By row: the patches that it lies in.</param>
    public bool?[] ByPlace(int[][] matches)
    {
        RequireOne(Columns.Species);
        var flags = Flags();
        var seen = Enumerable.Range(0, survey.Count).Where(row => flags[row] == true).ToList();
        var stray = seen.FindAll(row => matches[row].Length == 0);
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

        if (Values(Columns.Year) is [var first, .., var last])
        {
            log.Warn(
                $"{survey.File}: sightings from {Phrases.Safe(first)} to {Phrases.Safe(last)} "
                    + "all count as occupancy today. \"where\" can keep one year."
            );
        }

        log.Understood.Add("  matched to patches by place");
        return Gather(matches, flags, isList: !flags.Contains(false));
    }

    /// <summary>A sighting whose animals were not counted is still a sighting.</summary>
    private bool?[] Flags()
    {
        var field = survey[Columns.Seen];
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
        if (Values(column) is [.., _, var last] values && survey[column]?.Heading.Text is { } heading)
        {
            var filter = survey.Table.Spec.With($"\"where\": {{{Phrases.Quote(heading)}: {Phrases.Quote(last)}}}");
            throw new InputException(
                survey.File,
                $"column {Phrases.Safe(heading)}",
                $"The rows are of more than one {column.Name}: {Phrases.Some(values)}.",
                $"Keep one: {filter}. To pool them, add \"columns\": {{\"{column.Name}\": null}}."
            );
        }
    }
}
