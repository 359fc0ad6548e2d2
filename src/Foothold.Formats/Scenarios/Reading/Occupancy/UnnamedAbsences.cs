using System.Text.RegularExpressions;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Occupancy;

/// <summary>Looks among spare columns for one that says where the species was not found.</summary>
internal static partial class UnnamedAbsences
{
    /// <summary>
    /// For places that would all count as sightings. Takes a column of yes and no that is headed as distribution models
    /// head theirs, asks about any other, and warns of counts that hold zeros.
    /// </summary>
    /// <returns>Null if every row is a sighting.</returns>
    /// <exception cref="InputException">Only the user can say.</exception>
    public static Field? AmongPlaces(Records sightings, ReadLog log)
    {
        var table = sightings.Table;
        if (table.Spec.Columns.ContainsKey(Columns.Seen.Name))
        {
            return null;
        }

        var flags = sightings.Spare.Where(SaysNo).ToList();
        if (flags.FindAll(column => OfPresence().IsMatch(column.Heading.Stem)) is [var only] && IsReadable(only))
        {
            log.Notes.Add(
                $"{table.File}: the column {Phrases.Safe(only.Heading.Text)} was taken for presence and absence."
            );
            Cell[] cells = [.. sightings.Rows.Select((row, i) => new Cell(only[i], row))];
            return new Field(table.File, Columns.Seen, only.Heading, cells, table.Marks);
        }

        var isDownload = IsFromPortal(table);
        var suspects = flags
            .Union(sightings.Spare.Where(CountsNone))
            .Where(column => !isDownload || !OfPortal().IsMatch(column.Heading.Stem))
            .ToList();
        var isAlone = sightings.Spare.Count(column => column.Values.Count > 0) == 1;
        if (
            suspects.Find(column =>
                (isAlone || flags.Contains(column)) && !isDownload && !OfDetail().IsMatch(column.Heading.Stem)
            ) is
            { } likely
        )
        {
            throw new InputException(table.File, null, Doubt(likely), Cure(table, likely));
        }

        suspects.Take(3).ToList().ForEach(column => log.Warn($"{table.File}: {Doubt(column)} {Cure(table, column)}"));
        return null;

        bool IsReadable(SpareColumn column) => column.Count == sightings.Count && Answers.AreYesAndNo(column.Values);
    }

    // GBIF, iNaturalist and eBird have columns of yes and no about each record, which mark no absence.
    private static bool IsFromPortal(Table table) =>
        table.Headings.Any(heading =>
            heading.Stem is "gbifid" or "basisofrecord" or "qualitygrade" or "observedon" or "globaluniqueidentifier"
        );

    private static bool SaysNo(SpareColumn column) =>
        column is { IsWhole: true, Values.Count: > 1 }
        && !SightingMatcher.MayHidePlace(column.Heading)
        && (
            Answers.AreYesAndNo(column.Values)
            || (column.Values.Count <= 4 && column.Values.Exists(text => Absence().IsMatch(text)))
        );

    // Rows that are numbered from 0 count nothing.
    private static bool CountsNone(SpareColumn column) =>
        column.HoldsCounts
        && column.Values.Exists(text => Answers.OfCount(text) == false)
        && column.Values.Exists(text => Answers.OfCount(text) == true)
        && !SightingMatcher.MayHidePlace(column.Heading)
        && !Enumerable.Range(0, column.Count).All(row => column[row] == $"{row}");

    private static string Doubt(SpareColumn column) =>
        $"The column {Phrases.Safe(column.Heading.Text)} ({Phrases.Some(column.Values)}) may mark absences, "
        + "and without it every row counts as a sighting.";

    private static string Cure(Table table, SpareColumn column)
    {
        var heading = column.Heading.Text;
        var present = column.Values.Find(text => !Absence().IsMatch(text)) ?? "";
        var naming =
            column.HoldsCounts || Answers.AreInitials(column.Values)
                ? $"name it: {table.Choosing(Columns.Seen, heading)}"
                : $"keep the sightings: {table.Spec.Keeping(heading, present)}";
        return $"If it does, {naming}. If not, say so: {table.Spec.With("\"defaults\": {\"occupied\": true}")}.";
    }

    [GeneratedRegex(
        "^(captive|numid|has|repatriated|is|allspecies|approved|reviewed)|day|elevation|depth|distance|accuracy"
    )]
    private static partial Regex OfPortal();

    [GeneratedRegex("^(pa|pb|pres|occurrence|occurs|resp|response)$|^pres(ence|ent)?(or)?abs")]
    private static partial Regex OfPresence();

    [GeneratedRegex(
        "verif|valid|confirm|approv|review|photo|media|voucher|captiv|sensitiv|breed|adult|juvenil|male"
            + "|band|^ring|tagged|elev|altit|depth|hour|minute|accura"
    )]
    private static partial Regex OfDetail();

    [GeneratedRegex(
        "absen[tc]|^abs$|^background$|^negative$|^not (seen|found|detected|present)$|^-1$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Absence();
}
