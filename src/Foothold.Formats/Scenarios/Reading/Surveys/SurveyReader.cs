using Foothold.Core.Fitting;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>Reads surveys of several years, by row of the patches' table. Runs once.</summary>
internal sealed class SurveyReader(
    TableOpener opener,
    TableSpec spec,
    Records patches,
    IncompleteRows incomplete,
    ReadLog log
)
{
    private readonly IdIndex index = new(patches.Ids);
    private readonly SortedDictionary<int, (byte[] Visits, byte[] Finds)> years = [];
    private readonly Dictionary<string, bool?> answers = [];
    private readonly OrderedDictionary<string, int> strangers = [];
    private readonly SortedSet<string> species = new(StringComparer.OrdinalIgnoreCase);
    private bool hasDates;

    public SurveyHistory Read()
    {
        using var table = SurveyTable.Open(opener, spec);
        var survey = SurveyTable.Of(table);
        var speciesCell = table.Find(Columns.Species);
        var idCell = SurveyIds.CellIn(survey, () => SurveyTable.Open(opener, spec), index);
        if (idCell < 0 && survey.YearCell >= 0)
        {
            throw new InputException([table.Lacks(Columns.PatchId)]);
        }

        var rows = 0;
        while (table.Read())
        {
            if (Table.IsTotal(table.Rows[Math.Max(0, idCell)].ToString()))
            {
                table.NoteFooter();
                continue;
            }

            if (++rows > Limits.SurveyRows)
            {
                throw Limits.Exceeded(table.File, Phrases.Count(Limits.SurveyRows, "row"), "Keep fewer years.");
            }

            TakeRow(survey, idCell < 0 ? rows - 1 : PatchIn(table, idCell));
            if (speciesCell >= 0 && species.Count < 100 && table.Rows[speciesCell].ToString() is { Length: > 0 } name)
            {
                species.Add(name);
            }
        }

        table.Describe($"{Phrases.Count(rows, "row")} of surveys in {Phrases.Count(years.Count, "year")}");
        CheckSpecies(table, speciesCell);
        CheckIds(table, idCell, rows);
        return Assemble(table);
    }

    private int PatchIn(Table table, int cell)
    {
        var patch = index.Find(table.Rows[cell]);
        if (patch == IdIndex.Unknown)
        {
            strangers.TryAdd(table.Rows[cell].ToString(), table.Rows.Row);
        }

        return patch;
    }

    private void TakeRow(SurveyTable survey, int patch)
    {
        foreach (var visit in patch >= 0 && patch < patches.Count ? survey.Visits : [])
        {
            if (
                Answer(survey.Table, visit.Cell) is not { } isSeen
                || (survey.YearCell < 0 ? visit.Year : YearIn(survey)) is not { } year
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
    }

    private bool? Answer(Table table, int cell)
    {
        var text = table.Rows[cell].ToString();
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

    private int? YearIn(SurveyTable survey)
    {
        var text = survey.Table.Rows[survey.YearCell].ToString();
        var year = YearColumns.YearOf(text);
        hasDates |= text.Length > 4;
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

    private void CheckSpecies(Table table, int cell)
    {
        if (species.Count > 1)
        {
            var heading = table.Headings[cell].Text;
            throw new InputException(
                table.File,
                $"column {Phrases.Safe(heading)}",
                $"The rows are of more than one species: {Phrases.Some([.. species])}.",
                $"Keep one: {spec.With($"\"where\": {{{Phrases.Quote(heading)}: {Phrases.Quote(species.First())}}}")}."
            );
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

        if (idCell < 0)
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

    private SurveyHistory Assemble(Table table)
    {
        if (years.Count == 0)
        {
            throw new InputException(
                table.File,
                null,
                "The table records no visit.",
                "Write 1 or 0, yes or no, or a count for each visit."
            );
        }

        if (hasDates)
        {
            log.Notes.Add(
                $"{table.File}: visits were grouped by calendar year. "
                    + "If a season spans New Year, give it a column named year."
            );
        }

        var (first, none) = (years.Keys.First(), new byte[patches.Count]);
        var all = Enumerable
            .Range(first, years.Keys.Last() - first + 1)
            .Select(year => years.GetValueOrDefault(year, (Visits: none, Finds: none)))
            .ToList();
        return new SurveyHistory(first, [.. all.Select(year => year.Visits)], [.. all.Select(year => year.Finds)]);
    }
}
