using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Starting;

/// <summary>Guesses which column names the patches, where no heading says so or the one that does repeats.</summary>
/// <param name="others">The scenario's other tables, which may name the patches too.</param>
internal sealed class IdGuesses(Table table, TableSample sample, List<Table> others, List<Guess> guesses)
{
    private static readonly string[] Key = ["patches", "columns", "id"];

    /// <summary>The heading for the scenario to name; null if the one that was found will do.</summary>
    /// <param name="found">The cell whose heading is that of an id; -1 if there is none.</param>
    /// <param name="places">The cells of the coordinates.</param>
    public string? Heading(int found, List<int> places)
    {
        if (table.Spec.HoldsSurveys && (found >= 0 || FirstColumnNamesRows()))
        {
            return found >= 0 ? null : table.Headings[0].Text;
        }

        if (found >= 0 && !NamesSeveralPlaces(found, places))
        {
            return null;
        }

        var known = Columns.PatchId.Ranks.SkipLast(1).SelectMany(rank => rank).ToList();
        var candidates = IdCandidate
            .In(table)
            .OrderByDescending(column => known.Contains(column.Heading.Stem))
            .ToList();
        var shared = candidates.Find(IsShared);
        if (found < 0 && shared is null or { Cell: 0 } && FirstColumnNamesRows())
        {
            return table.Headings[0].Text;
        }

        var chosen = (shared ?? candidates.Find(column => column.IsHeadedSo || known.Contains(column.Heading.Stem)))
            ?.Heading
            .Text;
        var source = chosen is null ? "the numbers of the rows" : $"the column {Phrases.Safe(chosen)}";
        var reason = found < 0 ? "no column is headed id" : $"{Phrases.Safe(table.Headings[found].Text)} repeats";
        guesses.Add(new($"{table.File}: {reason}, so the ids are {source}.", Key));
        return chosen ?? TableSpec.RowNumbers;
    }

    private bool IsShared(IdCandidate column) =>
        others.Exists(other =>
            new ReadLog().Attempt(() => new TableSample(other)).TryGet(out var rows)
            && column.CellIn(other, other.Free(), rows) >= 0
        );

    // Rows with one id and one place are the same patch twice, which reading is left to ask about.
    private bool NamesSeveralPlaces(int cell, List<int> places)
    {
        using var again = table.Again();
        var data = new Margins(again, cell);
        Dictionary<string, string> firstPlaces = [];
        for (var rows = 0; rows < Limits.Rows && data.Read(); rows++)
        {
            var id = again.Rows[cell].ToString();
            var coordinates = string.Join(' ', places.Select(at => again.Rows[at].ToString()));
            var place = $"{again.Rows.Shape?.EnvelopeInternal} {coordinates}";
            if (!firstPlaces.TryAdd(id, place) && firstPlaces[id] != place)
            {
                return true;
            }
        }

        return false;
    }

    private bool FirstColumnNamesRows()
    {
        // Conefor's nodes have no headings, and their ids first.
        bool IsName(string text) => table.HasHeadings ? !NumberText.Of(text).IsNumber : !text.Contains('.');

        if (table.Headings is not [{ Text.Length: > 0 }, ..] || table.Free() is not [0, ..])
        {
            return false;
        }

        var names = sample.Rows.ConvertAll(row => row[0]);
        return names.Count > 0
            && (table.Spec.HoldsSurveys || names.Distinct().Count() == names.Count)
            && names.TrueForAll(name => name.Length > 0 && IsName(name));
    }
}
