using System.Text.RegularExpressions;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Starting;

/// <summary>Guesses from the names and values of rasters which column each holds.</summary>
internal static class RasterGuesses
{
    // In the order in which they are tried: "unprotected" must not pass for a lock.
    private static readonly (string Column, string Pattern)[] Names =
    [
        ("locked_out", "locked.?out|lock.?out|exclu|unavail"),
        ("locked_in", "locked.?in|lock.?in|(?<!un)protect|reserve|(?<![a-z])pas?(?![a-z])"),
        ("cost", "cost|price|(?<![a-z])pu(?![a-z])"),
        ("occupied", "occup|presence"),
        ("habitat", "habitat|suitab|species|maxent|biomod|ensemble|(?<![a-z])(sdm|hsi)(?![a-z])"),
        ("weight", "weight"),
    ];

    // The codes of the NLCD in the United States.
    private static readonly double[] CoverClasses = [11, 12, 21, 22, 23, 24, 31, 41, 42, 43, 52, 71, 81, 82, 90, 95];

    /// <summary>Takes "cost=prices.tif" apart. The column is null for a plain path.</summary>
    public static (string? Column, string Path) Split(string argument) =>
        argument.Split('=', 2) is [var column, var path]
        && TableSettings.RasterColumns.Contains(column)
        && !File.Exists(argument)
            ? (column, path)
            : (null, argument);

    /// <summary>The patches that the files make together, and the rasters for which no column was found.</summary>
    public static (TableSpec Spec, List<string> Unused) SpecOf(
        List<(string? Column, string Path)> given,
        SourceFiles files,
        List<Guess> guesses
    )
    {
        var rasters = given.FindAll(file => RasterFile.IsRaster(Archives.Gunzip(files.Load(file.Path))));
        var tables = given.Except(rasters).Select(file => file.Path).ToList();
        if (tables.Count > 1)
        {
            throw new InputException(
                tables[1],
                null,
                "Only one table or layer can hold the patches.",
                "Give parcels with --parcels."
            );
        }

        Dictionary<string, RasterSpec> columns = [];
        List<string> unused = [];
        foreach (var (stated, path) in rasters.OrderBy(raster => (raster.Column is null, IsNamedCover(raster.Path))))
        {
            var column = HasOneBand(files, path) ? stated ?? ColumnOf(path, files) : null;
            if (column is null || !columns.TryAdd(column, new RasterSpec(path)))
            {
                unused.Add(path);
            }
        }

        // A raster by itself, of which nothing is known, holds numbered patches or else the cost.
        if (tables.Count == 0 && !columns.ContainsKey("cost") && unused.Find(MayLead) is { } first)
        {
            unused.Remove(first);
            var raster = RasterSource.Load(files, new RasterSpec(first));
            if (Zones.AreNumberedPatches(raster))
            {
                tables.Add(first);
                guesses.Add(new($"{first} was taken for numbered patches. Check that.", "patches", "path"));
            }
            else
            {
                columns[columns.Count == 0 && IsMask(raster) ? "habitat" : "cost"] = new RasterSpec(first);
            }
        }

        bool MayLead(string path) =>
            columns.Count == 0
            || (
                HasOneBand(files, path) && ColumnOf(path, files) is null && !IsMask(RasterSource.Load(files, new(path)))
            );

        guesses.AddRange(
            columns
                .Where(column => !given.Contains((column.Key, column.Value.Path)))
                .Select(column => Warning(column.Key, column.Value.Path))
        );
        guesses.AddRange(unused.Select(Guess.Unused));
        var ordered = TableSettings
            .RasterColumns.Where(columns.ContainsKey)
            .ToDictionary(column => column, column => columns[column]);
        if (tables is [var table])
        {
            return (new TableSpec("patches", table) { Rasters = ordered }, unused);
        }

        var lead = ordered.Values.First();
        var aggregate = CellTable.FactorFor(RasterSource.Load(files, lead).CellsWithData);
        return (
            new TableSpec("patches", lead.Path)
            {
                Rasters = ordered,
                IsOfCells = true,
                Aggregate = aggregate,
            },
            unused
        );
    }

    // Fractions from 0 to 1 are suitability, and no presences or locks, unless the name says that they are amounts.
    // Land cover is habitat too, and reading then asks which of its classes count.
    private static string? ColumnOf(string path, SourceFiles files)
    {
        var name = Path.GetFileName(path);
        var named = Array.Find(Names, one => Regex.IsMatch(name, one.Pattern, RegexOptions.IgnoreCase)).Column;
        if (
            named is "cost" or "weight" or "habitat"
            || !new ReadLog().Attempt(() => RasterSource.Load(files, new RasterSpec(path))).TryGet(out var raster)
        )
        {
            return named;
        }

        var values = raster.Values.Where(value => value is not (0 or double.NaN));
        var holdsShares = !IsMask(raster) && values.All(value => value is > 0 and <= 1);
        var holdsCover = IsNamedCover(path) || (values.All(CoverClasses.Contains) && values.Distinct().Count() > 2);
        return holdsShares || (holdsCover && named is null) ? "habitat" : named;
    }

    private static bool IsNamedCover(string path) =>
        Regex.IsMatch(Path.GetFileName(path), "cover|land.?use|lulc|nlcd|corine|^clc", RegexOptions.IgnoreCase);

    private static bool IsMask(Raster raster) => raster.Values.All(value => value is 0 or 1 or double.NaN);

    private static Guess Warning(string column, string path) =>
        new(
            $"{path} was taken for the raster of {column}, from its name or its values. "
                + (column == "cost" ? "If it holds suitability or land cover, make it the habitat." : "Check that."),
            "patches",
            "rasters",
            column
        );

    private static bool HasOneBand(SourceFiles files, string path)
    {
        var file = Archives.Gunzip(files.Load(path));
        return !GeoTiffReader.IsTiff(file) || GeoTiffReader.BandsIn(file) == 1;
    }
}
