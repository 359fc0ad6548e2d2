using System.Text.RegularExpressions;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios.TableFormats;

namespace Foothold.Formats.Scenarios.Starting;

/// <summary>Guesses what each of some files is for, where nobody has said, and starts a scenario from them.</summary>
internal sealed partial class FileRoles
{
    private readonly SourceFiles files;

    public FileRoles(IScenarioFiles source, IEnumerable<string> paths)
    {
        files = new SourceFiles(source);
        var main = paths
            .Where(path => !Companion().IsMatch(path))
            .SelectMany(path => new ReadLog().Attempt(() => RasterSource.Within(files, path)).Or([path]))
            .ToList();
        Rasters = main.FindAll(path =>
            new ReadLog()
                .Attempt(() => RasterFile.IsRaster(Archives.Gunzip(files.Load(path))) ? path : null)
                .TryGet(out _)
        );
        Tables = [.. main.Except(Rasters)];
    }

    public List<string> Rasters { get; }

    /// <summary>And layers, and whatever else cannot be told from them without reading it.</summary>
    public List<string> Tables { get; }

    /// <summary>
    /// Where the patches cannot be read, it names them all the same, so that reading says why.
    /// </summary>
    /// <exception cref="InputException">There is no file that could hold patches.</exception>
    public FirstScenario Scenario()
    {
        if (Tables.Count + Rasters.Count == 0)
        {
            throw new InputException(
                "upload",
                null,
                "There is no table, layer or raster among the files.",
                "Add one. A shapefile needs its .shp, .dbf and .prj together."
            );
        }

        var surveys = new ReadLog().Attempt(() => SurveyGuesses.Among(Given(Tables), files)).Or(null);
        var others = Tables.FindAll(path => path != surveys);
        if (others.FindAll(path => !OfLinks().IsMatch(Path.GetFileName(path))) is [_, ..] ofLand)
        {
            others = ofLand;
        }

        var parcels = others.Count > 1 ? others.Find(path => OfParcels().IsMatch(Path.GetFileName(path))) : null;
        others.RemoveAll(path => path == parcels);
        var patches = others.Find(path => OfPatches().IsMatch(Path.GetFileName(path)))
            ?? others.FirstOrDefault()
            ?? (Rasters.Count == 0 ? surveys : null);
        List<string> ofPatches = [.. patches is null ? [] : (string[])[patches], .. Rasters];
        var first = new ReadLog().Attempt(() => Starter.For(files, Given(ofPatches), parcels, surveys)).Or(null)
            ?? new FirstScenario(StarterText.Bare(ofPatches[0], parcels, surveys), []);
        (string? Path, string Key)[] roles = [(patches, "patches"), (parcels, "parcels"), (surveys, "surveys")];
        var guessed = roles
            .Where(role => role.Path is not null && Tables.Count > 1)
            .Select(role => Guess.Role(role.Path!, role.Key));
        var unused = Tables.Where(path => !roles.Any(role => role.Path == path)).Select(Guess.Unused);
        return first with { Guesses = [.. guessed, .. unused, .. first.Guesses] };
    }

    private static List<(string? Column, string Path)> Given(List<string> paths) =>
        paths.ConvertAll(path => ((string?)null, path));

    // What lies beside a layer or a raster, and documents.
    [GeneratedRegex(
        @"(\.(dbf|shx|prj|cpg|qpj|qix|sbn|sbx|qmd|qml|xml|tfw|tifw|wld|msk|ovr|md|pdf|html)|-wal|-shm|(^|/)scenario\.json)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Companion();

    // Tables of pairs, and the files of a Marxan project beside its planning units.
    [GeneratedRegex(
        @"^(bound\w*|puvs\w*|spec|input)\.dat$|links|flow(?!er)|distances|connectivity",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OfLinks();

    [GeneratedRegex("parcel|propert|cadast|planning.?unit|^pu[^a-z]", RegexOptions.IgnoreCase)]
    private static partial Regex OfParcels();

    [GeneratedRegex("patch|site|territor|cell", RegexOptions.IgnoreCase)]
    private static partial Regex OfPatches();
}
