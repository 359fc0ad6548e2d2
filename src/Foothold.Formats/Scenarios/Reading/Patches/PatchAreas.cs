using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Patches;

/// <summary>
/// Measures the patches, or reads their areas and settles the unit. Square metres by row; NaN where there is none.
/// </summary>
internal sealed class PatchAreas(Records patches, StepResult<RowPlaces> places, bool areNeeded, ReadLog log)
{
    // A column that is within this share of the polygons' areas, in some unit, is in that unit.
    private const double Agreement = 0.02;

    // Square metres. Few patches are smaller than a room, and many are as many hectares.
    private const double LeastLikelyMedian = 20;

    private static readonly string[] UnitNames = ["m2", "ft2", "ha", "acres", "km2", "mi2"];

    private readonly TableSpec spec = patches.Table.Spec;
    private readonly Field? field = patches[Columns.Area];

    private bool HasPolygons => patches.Shapes.Any(shape => shape is IPolygonal);

    public StepResult<double[]> Read()
    {
        // A layer's own area column is often stale, or in the units of some earlier projection.
        var isAskedFor =
            spec.Columns.GetValueOrDefault("area") is not null
            || spec.AreaUnits is not null
            || spec.Rasters.ContainsKey("area");
        if (isAskedFor || !HasPolygons)
        {
            return new(Stated());
        }

        log.Understood.Add("  areas: measured from the polygons");
        return places.IsRefused ? StepResult<double[]>.Refused : new(Measured(places.Value));
    }

    // As in "areaha".
    private static string? UnitsInStem(Heading? heading) =>
        heading?.Stem.Replace("area", "", StringComparison.Ordinal) is { } rest && Units.SquareMetres(rest) is not null
            ? rest
            : null;

    private static double Median(IEnumerable<double> numbers) =>
        numbers.Where(number => number > 0 && double.IsFinite(number)).Order().ToList() is [_, ..] sorted
            ? sorted[sorted.Count / 2]
            : double.NaN;

    private static double[] Measured(RowPlaces located) =>
        located
            .Shapes.Select(
                (shape, row) =>
                    shape switch
                    {
                        IPolygonal => located.AreaOf(row),
                        { IsEmpty: true } => 1,
                        _ => double.NaN,
                    }
            )
            .ToArray();

    private double[] Stated()
    {
        var units = spec.AreaUnits ?? field?.Heading.Unit ?? UnitsInStem(field?.Heading);
        if (field is not null && Units.SquareMetres(units ?? "m2") is { } scale)
        {
            // Areas that the model does not use only size the dots on a map, so their faults stop nothing.
            var heard = areNeeded ? log : new ReadLog();
            var areas = heard.Attempt(() =>
                units is null ? InUnknownUnits(field, heard) : InUnits(field.Numbers(heard), units, scale)
            );
            return areas.Or(new double[patches.Count]);
        }

        if (!areNeeded)
        {
            return new double[patches.Count];
        }

        throw field is null
            ? new InputException([
                patches.Table.Lacks(
                    Columns.Area,
                    spec.IsWeighedByArea == true ? "Weights by area need it." : "The incidence model needs it."
                ),
            ])
            : UnitsWanted(field, "The heading names no known unit.");
    }

    private double[] InUnits(double[] numbers, string units, double scale)
    {
        log.Understood.Add($"  areas: in {units}");
        return Array.ConvertAll(numbers, area => area * scale);
    }

    private double[] InUnknownUnits(Field column, ReadLog heard)
    {
        var numbers = column.Numbers(heard);
        if (HasPolygons && places.TryGet(out var located))
        {
            var measured = Measured(located);
            var ratio = Median(measured.Zip(numbers, (truth, stated) => truth / stated));
            if (
                Array.Find(UnitNames, name => Math.Abs((ratio / Units.SquareMetres(name) ?? 0) - 1) < Agreement) is
                { } units
            )
            {
                return InUnits(numbers, units, Units.SquareMetres(units) ?? 1);
            }

            // As Shape_Area is, in degrees or on a Mercator map.
            double[] onMap = [.. located.Native.Select(shape => shape?.Area ?? double.NaN)];
            if (Math.Abs(Median(onMap.Zip(numbers, (drawn, stated) => drawn / stated)) - 1) < Agreement)
            {
                log.Understood.Add("  areas: in the units of the map, and converted");
                return [.. numbers.Select((stated, row) => stated * measured[row] / onMap[row])];
            }

            if (ratio < 0.5 || (located.Unit != 1 && !double.IsNaN(ratio)))
            {
                throw UnitsWanted(
                    column,
                    $"As square metres, the areas are {1 / ratio:G3} times those of the polygons."
                );
            }
        }

        if (Median(numbers) < LeastLikelyMedian)
        {
            var sound = numbers.Where(area => area > 0 && double.IsFinite(area)).ToList();
            heard.Warn(
                $"{column.File}: patches of {Phrases.Amount(sound.Min())} to "
                    + $"{Phrases.Amount(sound.Max())} m2 suggest other units. "
                    + $"State them: {spec.With("\"areaUnits\": \"ha\"")}."
            );
        }

        return InUnits(numbers, "m2", 1);
    }

    private InputException UnitsWanted(Field column, string cause) =>
        new(
            column.File,
            $"column {Phrases.Safe(column.Heading.Text)}",
            cause,
            $"State one of {Units.Areas}: {spec.With("\"areaUnits\": \"ha\"")}."
        );
}
