using Foothold.Core.Fitting;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Surveys;

/// <summary>Reads surveys of several years, by row of the patches' table. Runs once.</summary>
internal sealed class SurveyReader(
    TableOpener opener,
    TableSpec spec,
    Records patches,
    IncompleteRows incomplete,
    ReadLog log
)
{
    private readonly SortedDictionary<int, (byte[] Visits, byte[] Finds)> years = [];
    private readonly Dictionary<string, bool?> answers = [];
    private readonly OrderedDictionary<string, int> strangers = [];
    private readonly SortedSet<string> species = new(StringComparer.OrdinalIgnoreCase);

    // By row that was taken: its patch and year as one number.
    private readonly List<long> pools = [];

    public SurveyHistory Read()
    {
        using var table = SurveyTable.Open(opener, spec);
        var survey = SurveyTable.Of(table);
        var speciesCell = table.Find(Columns.Species);
        var ids = SurveyIdColumn.Of(survey, patches, log);
        if (ids.Cell < 0 && survey.YearCell >= 0)
        {
            throw new InputException([table.Lacks(Columns.PatchId)]);
        }

        var spare = SpareColumn.Of(table);
        var data = new Margins(table, ids.Cell);
        var rows = 0;
        while (data.Read())
        {
            if (++rows > Limits.SurveyRows)
            {
                throw Limits.Exceeded(table.File, Phrases.Count(Limits.SurveyRows, "row"), "Keep fewer years.");
            }

            var patch = ids.Cell < 0 ? rows - 1 : PatchIn(table, ids);
            if (patch >= 0 && patch < patches.Count)
            {
                TakeRow(survey, patch);
                spare.ForEach(column => column.Observe(table.Rows));
            }

            if (speciesCell >= 0 && species.Count < 100 && !NumberText.IsMissing(table.Rows[speciesCell]))
            {
                species.Add(table.Rows[speciesCell].ToString());
            }
        }

        table.Describe($"{Phrases.Count(rows, "row")} of surveys in {Phrases.Count(years.Count, "year")}");
        CheckSpecies(table, speciesCell, spare);
        CheckIds(table, ids.Cell, rows);
        UnheadedVisits.Warn(table, spare, log);
        return Assemble(survey);
    }

    private int PatchIn(Table table, SurveyIdColumn ids)
    {
        // MARK keeps a site's name in a comment.
        var id = table.Rows[ids.Cell] is ['/', '*', .. var name, '*', '/'] ? name.Trim() : table.Rows[ids.Cell];
        var patch = ids.Index.Find(id);
        if (patch == IdIndex.Unknown)
        {
            strangers.TryAdd(id.ToString(), table.Rows.Row);
        }

        return patch;
    }

    private void TakeRow(SurveyTable survey, int patch)
    {
        int? rowYear = null;
        foreach (var visit in survey.Visits)
        {
            if (
                Answer(survey.Table, visit) is not { } isSeen
                || (survey.YearCell < 0 ? visit.Year : rowYear ??= YearIn(survey)) is not { } year
            )
            {
                continue;
            }

            if (!years.TryGetValue(year, out var counts))
            {
                years[year] = counts = (new byte[patches.Count], new byte[patches.Count]);
                CheckSpan(survey.Table);
            }

            if (counts.Visits[patch] < byte.MaxValue)
            {
                counts.Visits[patch]++;
                counts.Finds[patch] += (byte)(isSeen ? 1 : 0);
            }
        }

        // A row that records no visit is pooled with nothing.
        var isPooled = survey.YearCell < 0 || rowYear is not null;
        pools.Add(isPooled ? ((long)(rowYear ?? 0) * patches.Count) + patch : -1 - pools.Count);
    }

    private bool? Answer(Table table, YearColumn visit)
    {
        var cell = visit.Cell;
        var text = visit.History is var (at, length) ? VisitIn(table, cell, at, length) : table.Rows[cell].ToString();
        if (!answers.TryGetValue(text, out var answer))
        {
            Cell[] cells = [new(text, table.Rows.Row, table.Rows.IsNumber(cell))];
            answers[text] = answer = new Field(
                table.File,
                Columns.Seen,
                table.Headings[cell],
                cells,
                table.Marks
            ).Flags(log)[0];
        }

        return answer;
    }

    private string VisitIn(Table table, int cell, int at, int length)
    {
        var history = table.Rows[cell];
        if (at == 0 && history.Length != length && !NumberText.IsMissing(history))
        {
            log.Refuse(
                table.File,
                table.Place(cell),
                $"{Phrases.Quote(history)} is not a history of {length} visits, as those above are.",
                "Write a 0, a 1 or a point for each visit."
            );
        }

        return history.Length == length ? history[at].ToString() : "";
    }

    private int? YearIn(SurveyTable survey)
    {
        var text = survey.Table.Rows[survey.YearCell].ToString();
        var year = survey.Years.Read(text);
        if (year is null)
        {
            log.Refuse(
                survey.Table.File,
                survey.Table.Place(survey.YearCell),
                $"{Phrases.Quote(text)} shows no year.",
                "Write the year, or a date with all four of its digits."
            );
        }

        return year;
    }

    private void CheckSpan(Table table)
    {
        var (first, last) = (years.Keys.First(), years.Keys.Last());
        if (last - first >= Limits.SurveyYears)
        {
            throw new InputException(
                table.File,
                $"row {table.Rows.Row}",
                $"The surveys run from {first} to {last}, past the limit of {Limits.SurveyYears} years.",
                "Check the years for a slip."
            );
        }
    }

    private void CheckSpecies(Table table, int cell, List<SpareColumn> spare)
    {
        if (cell < 0)
        {
            MixedSpecies.WarnOfUnnamed(table, spare, pools, log);
        }
        else if (
            species.Count > 1
            && (!MixedSpecies.MayDescribePatches(table.Headings[cell]) || pools.Distinct().Count() < pools.Count)
        )
        {
            throw MixedSpecies.Refusal(table, Columns.Species, table.Headings[cell], [.. species]);
        }
    }

    private void CheckIds(Table table, int idCell, int rows)
    {
        if (idCell < 0 && rows != patches.Count)
        {
            throw new InputException(
                table.File,
                null,
                "The table has no ids, "
                    + $"and its {Phrases.Count(rows, "row")} are not the {patches.Count:N0} of {patches.File}.",
                "Add a column of ids."
            );
        }

        if (idCell < 0 && table.File != patches.File)
        {
            log.Notes.Add($"{table.File} has no ids, so its rows were taken to be in the order of {patches.File}.");
        }

        var some = Phrases.Some([.. strangers.Keys]);
        if (strangers.Count > 0 && years.Count == 0)
        {
            throw new InputException(
                table.File,
                $"column {Phrases.Safe(table.Headings[idCell].Text)}",
                $"No id ({some}) matches a patch of {patches.File} ({Phrases.Some(patches.Ids, 3)}).",
                "Use the same ids in both, or name the column that has them: "
                    + $"{table.Choosing(Columns.PatchId, "HEADING")}."
            );
        }

        incomplete.Report(
            table.File,
            [.. strangers.Values],
            $"a patch that is not in {patches.File} ({some})",
            "Correct the ids"
        );
    }

    private SurveyHistory Assemble(SurveyTable survey)
    {
        var table = survey.Table;
        if (years.Count == 0)
        {
            throw new InputException(
                table.File,
                null,
                "The table records no visit.",
                "Write 1 or 0, yes or no, or a count for each visit."
            );
        }

        FillDefaults(table);
        var inFull = survey.Years.Settle([.. years.Keys], log);
        var censuses = years.ToDictionary(year => inFull(year.Key), year => year.Value);
        var (first, none) = (censuses.Keys.Min(), new byte[patches.Count]);
        var all = Enumerable
            .Range(first, censuses.Keys.Max() - first + 1)
            .Select(year => censuses.GetValueOrDefault(year, (Visits: none, Finds: none)))
            .ToList();
        return new SurveyHistory(first, [.. all.Select(year => year.Visits)], [.. all.Select(year => year.Finds)]);
    }

    // For a table that lists only what was found.
    private void FillDefaults(Table table)
    {
        if (spec.Defaults.Count == 0)
        {
            return;
        }

        if (spec.Defaults.Count > 1 || Answers.Of(spec.Defaults.GetValueOrDefault(Columns.Seen.Name, "")) != false)
        {
            throw new InputException(
                table.File,
                null,
                "The only default that surveys take is that nothing was found.",
                $"Remove \"defaults\", or give just that: {spec.With("\"defaults\": {\"occupied\": 0}")}."
            );
        }

        var filled = 0;
        foreach (var (visits, _) in years.Values)
        {
            filled += visits.AsSpan().Count((byte)0);
            visits.AsSpan().Replace((byte)0, (byte)1);
        }

        log.Notes.Add(
            $"{table.File}: where a year of surveys has no record of a patch, "
                + $"one visit is taken to have found nothing ({Phrases.Count(filled, "time")})."
        );
    }
}
