using System.Globalization;
using System.Text;
using System.Text.Json;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Results;

/// <summary>Somebody's plan, read from a result.json, a table or a plain list of ids.</summary>
/// <param name="Parcels">What it buys: required parcels are added, and conserved ones left out.</param>
/// <param name="Result">The run that it came from, if the file is a result.json.</param>
internal sealed record PlanFile(string Name, int[] Parcels, RunResult? Result, IReadOnlyList<string> Notes)
{
    private const int MostProblems = 20;
    private static readonly string[] IdColumns = ["parcel", "id", "puid", "planning_unit"];

    // As Marxan and prioritizr name them, in tables that list every unit.
    private static readonly string[] ChoiceColumns = ["selected", "chosen", "solution", "solution_1", "in_plan"];

    /// <summary>The parcels in the order of the file, each with its year if the file gives one.</summary>
    public IReadOnlyList<(int Parcel, int? Year)> Order { get; init; } = [];

    /// <summary>Patches.</summary>
    public int[] Releases { get; init; } = [];

    /// <param name="readsYears">A column named year says when to buy.</param>
    /// <exception cref="InputException">The file cannot be read, or names a parcel that cannot be bought.</exception>
    public static PlanFile Read(string name, byte[] bytes, Landscape landscape, bool readsYears = false)
    {
        var index = Enumerable.Range(0, landscape.Parcels.Count).ToDictionary(parcel => landscape.Parcels[parcel].Id);
        var utf8 = TextEncodings.AsUtf8(new SourceFile(name, bytes)).ToArray();
        var text = Encoding.UTF8.GetString(utf8);
        var isJson =
            text.TrimStart() is ['{' or '[', ..] && !index.ContainsKey(Lines(text).First(line => line.Length > 0));
        var (entries, result) = isJson
            ? FromJson(name, utf8)
            : (FromText(new SourceFile(name, utf8), text, index, readsYears), null);

        var listed = new SortedSet<int>();
        List<(int Parcel, int? Year)> order = [];
        var problems = new List<InputProblem>();
        foreach (
            var (id, place, year, _) in entries
                .Where(entry => !entry.IsRelease)
                .TakeWhile(_ => problems.Count < MostProblems)
        )
        {
            if (!index.TryGetValue(NormalForm.Among(index.Keys, id), out var parcel))
            {
                problems.Add(
                    new(
                        name,
                        place,
                        $"The scenario has no parcel {Phrases.Quote(id)}.{Phrases.Suggestion(id, index.Keys)}",
                        "List parcel ids, one a line or in a column named id."
                    )
                );
            }
            else if (landscape.Parcels[parcel].Status == ParcelStatus.Excluded)
            {
                problems.Add(
                    new(
                        name,
                        place,
                        $"Parcel {Phrases.Quote(id)} is excluded.",
                        "Take it out of the plan, or make it available in the scenario."
                    )
                );
            }
            else if (listed.Add(parcel))
            {
                order.Add((parcel, year));
            }
        }

        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }

        int[] conserved = [.. landscape.ParcelsThatAre(ParcelStatus.Conserved).Where(listed.Contains)];
        int[] required = [.. landscape.ParcelsThatAre(ParcelStatus.Required).Except(listed)];
        string[] Note(int[] parcels, string what) =>
            parcels.Length == 0
                ? []
                : [$"{name} {what}: {Phrases.Some([.. parcels.Select(parcel => landscape.Parcels[parcel].Id)])}."];
        return new(
            name,
            [.. listed.Except(conserved).Concat(required).Order()],
            result,
            [
                .. Note(conserved, "lists conserved parcels, which cost nothing"),
                .. Note(required, "lacks required parcels, which were added"),
            ]
        )
        {
            Order = [.. order.Where(one => landscape.Parcels[one.Parcel].Status == ParcelStatus.Available)],
            Releases =
            [
                .. entries
                    .Where(entry => entry.IsRelease)
                    .Select(entry => ReleaseOf(entry, name, landscape))
                    .Distinct(),
            ],
        };
    }

    private static int ReleaseOf(Entry entry, string file, Landscape landscape) =>
        Enumerable
            .Range(0, landscape.Patches.Count)
            .FirstOrDefault(
                patch => landscape.Patches[patch] is { ReleaseCost: not null } one && one.Id == entry.Id,
                -1
            )
            is >= 0
                and var found
            ? found
            : throw new InputException(
                file,
                entry.Place,
                $"The scenario allows no release on patch {Phrases.Quote(entry.Id)}.",
                "Give it a release_cost, or take it out of the plan."
            );

    private static int? YearOf(string? text, string file, string place) =>
        string.IsNullOrEmpty(text) ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var year) ? year
        : throw new InputException(
            file,
            place,
            $"{Phrases.Quote(text)} is not a year of purchase.",
            "Count years from now, which is year 0."
        );

    private static (List<Entry>, RunResult?) FromJson(string name, byte[] utf8)
    {
        try
        {
            using var document = JsonDocument.Parse(utf8);
            var root = document.RootElement;
            var list =
                root.ValueKind == JsonValueKind.Object && root.TryGetProperty("plan", out var plan) ? plan : root;
            if (list.ValueKind != JsonValueKind.Array)
            {
                throw new InputException(
                    name,
                    null,
                    "This JSON has no list named plan.",
                    "Give a result.json, a plan.csv or a list of parcel ids."
                );
            }

            var result =
                root.ValueKind == JsonValueKind.Object && root.TryGetProperty("formatVersion", out _)
                    ? ResultJson.Read(utf8, name)
                    : null;
            IEnumerable<JsonElement> Items(string key) =>
                root.ValueKind == JsonValueKind.Object
                && root.TryGetProperty(key, out var items)
                && items.ValueKind == JsonValueKind.Array
                    ? items.EnumerateArray()
                    : [];
            static string? Member(JsonElement item, string key) =>
                item.ValueKind == JsonValueKind.Object && item.TryGetProperty(key, out var value)
                    ? value.ToString()
                    : null;
            var years = Items("purchases")
                .ToLookup(item => Member(item, "id"), item => YearOf(Member(item, "year"), name, "purchases"));
            var parcels = list.EnumerateArray()
                .Select((id, i) => new Entry(id.ToString(), $"item {i + 1}", years[id.ToString()].Min()));
            return (
                [.. parcels, .. Items("releases").Select(id => new Entry(id.ToString(), "releases", IsRelease: true))],
                result
            );
        }
        catch (JsonException error)
        {
            throw new InputException(
                name,
                $"line {error.LineNumber + 1}",
                "This is not valid JSON.",
                "Copy the file again, or list the parcel ids one a line."
            );
        }
    }

    private static List<Entry> FromText(SourceFile file, string text, Dictionary<string, int> index, bool readsYears)
    {
        // Whole lines come first, so that a plain list needs no quoting whatever its ids hold.
        List<Entry> lines =
        [
            .. Lines(text).Select((line, i) => new Entry(line, $"row {i + 1}")).Where(line => line.Id.Length > 0),
        ];
        if (lines.All(line => index.ContainsKey(line.Id)))
        {
            return lines;
        }

        var rows = new List<(string[] Cells, string Place)>();
        using (var source = new TextRows(file, Encoding.UTF8, "\t;,".FirstOrDefault(lines[0].Id.Contains, ',')))
        {
            while (source.Read())
            {
                rows.Add(
                    (
                        [.. Enumerable.Range(0, source.Count).Select(cell => source[cell].ToString())],
                        $"row {source.Row}"
                    )
                );
            }
        }

        rows.RemoveAll(row => row.Cells.All(string.IsNullOrEmpty));
        string[] header =
            rows.Count == 0 || rows[0].Cells.All(index.ContainsKey)
                ? []
                : [.. rows[0].Cells.Select(cell => cell.ToLowerInvariant())];
        int Find(string[] names) =>
            names.Select(name => Array.IndexOf(header, name)).FirstOrDefault(column => column >= 0, -1);
        var ids = Find(IdColumns);
        var choices = Find(ChoiceColumns);
        var (years, statuses) = (readsYears ? Find(["year"]) : -1, Find(["status"]));
        if (ids < 0)
        {
            return
            [
                .. rows.SelectMany(row =>
                    row.Cells.SelectMany(cell =>
                            index.ContainsKey(cell) ? [cell] : cell.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                        )
                        .Select(id => new Entry(id, row.Place))
                ),
            ];
        }

        return
        [
            .. rows.Skip(1)
                .Where(row =>
                    choices < 0
                    || IsChosen(
                        row.Cells.ElementAtOrDefault(choices) ?? "",
                        file.Name,
                        $"{row.Place}, column {header[choices]}"
                    )
                )
                .Select(row => new Entry(
                    OutputTable.Unguarded(row.Cells.ElementAtOrDefault(ids) ?? "") is var id
                    && (index.ContainsKey(id) || row.Cells.ElementAtOrDefault(statuses) == "release")
                        ? id
                        : row.Cells.ElementAtOrDefault(ids) ?? "",
                    row.Place,
                    YearOf(row.Cells.ElementAtOrDefault(years), file.Name, row.Place),
                    row.Cells.ElementAtOrDefault(statuses) == "release"
                )),
        ];
    }

    private static bool IsChosen(string cell, string file, string place) =>
        cell.ToLowerInvariant() switch
        {
            "true" or "yes" => true,
            "false" or "no" or "na" or "" => false,
            _ when double.TryParse(cell, CultureInfo.InvariantCulture, out var number) && number is 0 or 1 => number
                == 1,
            _ => throw new InputException(
                file,
                place,
                $"{Phrases.Quote(cell)} does not say whether the parcel is bought.",
                "Write 1 or 0."
            ),
        };

    private static string[] Lines(string text) =>
        text.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries);

    private sealed record Entry(string Id, string Place, int? Year = null, bool IsRelease = false);
}
