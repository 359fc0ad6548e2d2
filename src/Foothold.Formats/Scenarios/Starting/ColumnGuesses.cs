using System.Text.RegularExpressions;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Starting;

/// <summary>
/// Guesses the columns that their headings do not give away. The scenario names them, so the user sees each guess.
/// </summary>
internal sealed partial class ColumnGuesses(Table table, Column[] columns, List<Guess> guesses)
{
    private static readonly string[] Words = ["y", "n", "yes", "no", "true", "false", "present", "absent"];

    private readonly Dictionary<string, int> cells = columns.ToDictionary(column => column.Name, table.Find);
    private readonly TableSample sample = new(table);
    private readonly Dictionary<string, string?> guessed = [];

    /// <summary>Our name for a column, and its heading. Runs once.</summary>
    /// <param name="others">The scenario's other tables.</param>
    /// <param name="hasOccupancy">Surveys or a raster give it.</param>
    public Dictionary<string, string?> Make(List<Table> others, bool hasOccupancy)
    {
        if (Lacks("x", "y", "lon", "lat") && table.Free(["e"]) is [var east] && table.Free(["n"]) is [var north])
        {
            Take(Columns.X, east, "the easting");
            Take(Columns.Y, north, "the northing");
        }

        var places = Columns.OfPlaces.Select(column => cells[column.Name]).Where(cell => cell >= 0).ToList();
        if (new IdGuesses(table, sample, others, guesses).Heading(cells["id"], places) is { } id)
        {
            guessed["id"] = id;
        }

        var flags = table.Free().FindAll(cell => table.Headings[cell].Text.Length > 0 && HoldsYesOrNo(cell));
        var reserves = flags.FindAll(MarksReserves);
        if (reserves is [var reserve] && Lacks("status", "locked_in") && !table.Spec.Rasters.ContainsKey("locked_in"))
        {
            Take(Columns.LockedIn, reserve, "land that is protected already");
        }
        else if (reserves.Count > 0)
        {
            Doubt(reserves, Columns.LockedIn, "marks protected land");
        }

        if (!hasOccupancy && Lacks("occupied"))
        {
            GuessOccupancy([.. flags.Except(reserves)]);
        }

        return guessed;
    }

    private void GuessOccupancy(List<int> flags)
    {
        // Zeros and ones mark all manner of things, and may be the first of several visits.
        var likely = flags.FindAll(cell => HoldsWords(cell) && !OfLand().IsMatch(table.Headings[cell].Text));
        if (likely is [var only])
        {
            Take(Columns.Occupied, only, "where the species lives");
        }
        else if (flags.Count > 0 && !RepeatVisits.FindColumns(table).Any())
        {
            Doubt(flags, Columns.Occupied, "says where the species lives");
        }
    }

    private bool Lacks(params string[] names) => Array.TrueForAll(names, name => cells.GetValueOrDefault(name) < 0);

    private bool HoldsWords(int cell) =>
        sample.Values(cell) is [_, ..] values
        && values.TrueForAll(text => Words.Contains(text, StringComparer.OrdinalIgnoreCase));

    private bool HoldsYesOrNo(int cell) => HoldsWords(cell) || Answers.AreYesAndNo(sample.Values(cell));

    // By its heading, or because it says yes in just the rows that have no price.
    private bool MarksReserves(int cell)
    {
        var cost = cells.GetValueOrDefault("cost", -1);
        bool IsFree(string[] row) => NumberText.IsMissing(row[cost]) || NumberText.Of(row[cost]).Smaller == 0;
        return OfReserves().IsMatch(table.Headings[cell].Text)
            || (
                cost >= 0
                && sample.Rows.Exists(IsFree)
                && sample.Rows.TrueForAll(row => IsFree(row) == (Answers.Of(row[cell]) == true))
            );
    }

    private void Take(Column column, int cell, string meaning)
    {
        var heading = table.Headings[cell].Text;
        cells[column.Name] = table.Take(cell, column);
        guessed[column.Name] = heading;
        var text = $"{table.File}: the column {Phrases.Safe(heading)} was taken for {meaning}. Check that.";
        guesses.Add(new(text, "patches", "columns", column.Name));
    }

    private void Doubt(List<int> flags, Column column, string meaning)
    {
        var headings = flags.ConvertAll(cell => table.Headings[cell].Text);
        var cure = cells.ContainsKey(column.Name)
            ? $"name it: {table.Choosing(column, headings[0])}"
            : "move it to the parcels' table";
        var text =
            $"{table.File}: the yes and no of {Phrases.Some(headings)} are not used. If a column {meaning}, {cure}.";
        guesses.Add(new(text, "patches", "columns", column.Name));
    }

    [GeneratedRegex(
        @"(?<!un|not?[ _.-]?)(protect|reserve(?!d)|conserved)|^(in|is)?[ _.]?(sssi|mpa|natura[ _]?2000)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OfReserves();

    // What people record of land, and not of a species.
    [GeneratedRegex(
        "protect|reserv|conserv|designat|easement|park|(?<![a-z])own|public|private|sale|avail|access"
            + "|lock|exclu|manag|fenc|graz|mown|burn|restor|surveyed|visited|sampled|suitab|habitat",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OfLand();
}
