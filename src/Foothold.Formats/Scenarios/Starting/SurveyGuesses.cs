using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios.Reading.Surveys;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Starting;

/// <summary>Guesses which of a user's files holds surveys of several years.</summary>
internal static class SurveyGuesses
{
    /// <summary>Null if none does.</summary>
    public static string? Among(List<(string? Column, string Path)> given, SourceFiles files)
    {
        var tables = Tables(given, files);
        return tables.LastOrDefault(path =>
            new ReadLog()
                .Attempt(() => HoldsSurveys(path, files, isAlone: tables.Count == 1) ? path : null)
                .TryGet(out _)
        );
    }

    /// <summary>Whether it has to give the patches too.</summary>
    public static bool IsOnlyTable(string? path, List<(string? Column, string Path)> given, SourceFiles files) =>
        Tables(given, files) is [var only] && only == path;

    private static List<string> Tables(List<(string? Column, string Path)> given, SourceFiles files) =>
        [.. given.Select(file => file.Path).Where(path => !RasterFile.IsRaster(Archives.Gunzip(files.Load(path))))];

    private static bool HoldsSurveys(string path, SourceFiles files, bool isAlone)
    {
        var log = new ReadLog();
        using var table = SurveyTable.Open(new TableOpener(files, log), new TableSpec("surveys", path));
        if (!SurveyTable.Fits(table) || !isAlone)
        {
            return SurveyTable.Fits(table);
        }

        // A table of patches may have a year of purchase, or prices for several years.
        var survey = SurveyTable.Of(table);
        var id = table.Find(Columns.PatchId);
        id = id < 0 && survey.YearCell > 0 && survey.Sample.HoldsNames(0) ? 0 : id;
        HashSet<string> ids = [];
        var (rows, findsNothing) = (0, false);
        for (var data = new Margins(table, Math.Max(0, id)); rows < Limits.Rows && data.Read(); rows++)
        {
            ids.Add(id < 0 ? $"{rows}" : table.Rows[id].ToString());
            var cells = survey.Visits.Select(visit => new Cell(table.Rows[visit.Cell].ToString(), rows));
            findsNothing |= new Field(path, Columns.Seen, Heading.Of(""), [.. cells], table.Marks)
                .Flags(log)
                .Contains(false);
        }

        var repeats =
            survey.YearCell < 0
            || ids.Count < rows
            || table.Free([.. Columns.OfPlaces.SelectMany(place => place.Ranks.SelectMany(rank => rank))]).Count == 0;
        return findsNothing && repeats && !log.HasProblems;
    }
}
