using System.Text;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Reading.Surveys;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Starting;

/// <summary>Writes a first scenario for a user's own files. It never replaces a file.</summary>
internal static class Starter
{
    private const int CellsLocated = 3000;

    /// <summary>Writes a scenario, with a comment on everything that is still to be settled.</summary>
    /// <param name="patchesPaths">
    /// A table or layer of patches, rasters, or both. A raster may be given as column=path.
    /// </param>
    /// <returns>What was guessed.</returns>
    public static IReadOnlyList<Guess> WriteFor(
        IReadOnlyList<string> patchesPaths,
        string? parcelsPath,
        string? layer,
        string scenarioPath,
        string? surveysPath = null
    )
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(scenarioPath)) ?? "";
        string Relative(string path)
        {
            if (File.Exists(path))
            {
                return Path.GetRelativePath(folder, path).Replace('\\', '/');
            }

            ForeignFormats.RefuseByName(path.TrimEnd('/', '\\'));
            throw new InputException(path, null, "There is no such file.", "Check the path.");
        }

        var files = new SourceFiles(new FolderFiles(folder));
        var given = patchesPaths
            .Select(RasterGuesses.Split)
            .SelectMany(one => RasterSource.Within(files, Relative(one.Path)), (one, path) => (one.Column, Path: path))
            .ToList();
        var parcels = parcelsPath is null ? null : Relative(parcelsPath);
        var surveys = surveysPath is null ? SurveyGuesses.Among(given, files) : Relative(surveysPath);
        List<Guess> guesses =
            surveysPath is null && surveys is not null && given.Count > 1 ? [Guess.Role(surveys, "surveys")] : [];
        var first = For(files, given, parcels, surveys, layer);
        NewFiles.Write([(scenarioPath, Encoding.UTF8.GetBytes(first.Text))], "Choose another name with --out.");
        return [.. guesses, .. first.Guesses];
    }

    /// <param name="given">
    /// The files of the patches, each with its column if it is a raster whose column is known.
    /// </param>
    /// <exception cref="InputException">The patches cannot be read.</exception>
    public static FirstScenario For(
        SourceFiles files,
        List<(string? Column, string Path)> given,
        string? parcels,
        string? surveys,
        string? layer = null
    )
    {
        var log = new ReadLog();
        var columns = parcels is null ? Columns.OfPatchesThatAreParcels : Columns.OfPatches;
        var opener = new TableOpener(files, log);
        if (given.Count > 1 && !SurveyGuesses.IsOnlyTable(surveys, given, files))
        {
            given.RemoveAll(file => file.Path == surveys);
        }

        List<Guess> guesses = [];
        var (spec, unused) = RasterGuesses.SpecOf(given, files, guesses);
        spec = spec with { HoldsSurveys = spec.Path == surveys };
        if (!spec.IsOfCells)
        {
            spec = WithColumns(spec with { Layer = layer }, columns, (parcels, surveys), opener, guesses);
        }

        // What is wrong with a raster's values is cured in the scenario, so that is written all the same.
        Records Read() => new RecordReader(opener, log).Read(spec, columns);
        var patches = spec.IsOfCells ? log.Attempt(Read).Or(null) : Read();

        // Cells are evenly spaced, and projecting all of them takes a while.
        var located = spec.IsOfCells
            ? patches?.Keeping([.. Enumerable.Range(0, Math.Min(patches.Count, CellsLocated))])
            : patches;
        var places = located is null ? null : log.Attempt(() => PlaceReader.Read(located, files, log)).Or(null);
        var text = new StarterText(spec, patches, places, parcels) { UnusedRasters = unused, Surveys = surveys };
        return new(text.Write(columns), [.. guesses, .. text.StandIns()]);
    }

    /// <summary>The path in one of those arguments.</summary>
    public static string PathIn(string argument) => RasterGuesses.Split(argument).Path;

    private static TableSpec WithColumns(
        TableSpec spec,
        Column[] columns,
        (string? Parcels, string? Surveys) paths,
        TableOpener opener,
        List<Guess> guesses
    )
    {
        // Another table that cannot be opened is reported when the scenario is read.
        using var table = opener.Open(spec, columns);
        using var parcels =
            paths.Parcels is { } land && land != spec.Path
                ? new ReadLog().Attempt(() => opener.Open(new TableSpec("parcels", land), Columns.OfParcels)).Or(null)
                : null;
        using var surveys =
            paths.Surveys is { } visits && !spec.HoldsSurveys
                ? new ReadLog().Attempt(() => SurveyTable.Open(opener, new TableSpec("surveys", visits))).Or(null)
                : null;
        List<Table> others = [.. new[] { surveys, parcels }.OfType<Table>()];
        var hasOccupancy = paths.Surveys is not null || spec.Rasters.ContainsKey("occupied");
        return spec with { Columns = new ColumnGuesses(table, columns, guesses).Make(others, hasOccupancy) };
    }
}
