using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>Turns the patches' columns of numbers into areas, weights and chances of extinction, by row.</summary>
internal sealed class PatchMeasures(Records patches, ScenarioSettings settings, ReadLog log)
{
    public bool NeedsAreas => settings.Model.Distances is IncidenceModel;

    /// <summary>Square metres; NaN where there is none.</summary>
    public double[]? Areas(Locations? places)
    {
        // A layer's own area column is often stale, or in the units of some earlier projection.
        var spec = patches.Table.Spec;
        var isAskedFor = spec.Columns.GetValueOrDefault("area") is not null || spec.AreaUnits is not null;
        if (isAskedFor || !patches.Shapes.Exists(shape => shape is IPolygonal))
        {
            return StatedAreas();
        }

        log.Understood.Add("  areas: measured from the polygons");
        return places is null
            ? null
            :
            [
                .. places.Shapes.Select(
                    (shape, row) =>
                        shape switch
                        {
                            IPolygonal => places.AreaOf(row),
                            { IsEmpty: true } => 1,
                            _ => double.NaN,
                        }
                ),
            ];
    }

    public double[] Weights()
    {
        var given = patches[Columns.Weight]?.Numbers(log);
        if (given?.Count(double.IsNaN) is > 0 and var blanks)
        {
            log.Notes.Add($"{patches.File}: the default weight, 1, stands in {Phrases.Count(blanks, "row")}.");
        }

        return WithDefault(given, 1);
    }

    /// <summary>Null unless the model is one of links.</summary>
    public double[]? Extinctions()
    {
        if (settings.Model.Links is not { } links)
        {
            if (patches[Columns.Extinction] is not null && settings.Model.Distances is not null)
            {
                log.Notes.Add($"{patches.File}: the extinction column is not used; only the links model reads it.");
            }

            return null;
        }

        var given = patches[Columns.Extinction]?.Numbers(log);
        return given is null && links.Extinction is null
            ? throw new InputException(
                settings.File,
                "key model.extinction",
                "The model has no usable chance of extinction.",
                $"Give one from 0 to 1, or a column extinction in {patches.File}."
            )
            : WithDefault(given, links.Extinction ?? double.NaN);
    }

    // As in "areaha".
    private static string? UnitsInStem(Heading? heading) =>
        heading?.Stem.Replace("area", "", StringComparison.Ordinal) is { } rest && Units.SquareMetres(rest) is not null
            ? rest
            : null;

    private double[] WithDefault(double[]? given, double otherwise) =>
        [
            .. Enumerable
                .Range(0, patches.Count)
                .Select(row => given is null || double.IsNaN(given[row]) ? otherwise : given[row]),
        ];

    private double[] StatedAreas()
    {
        var spec = patches.Table.Spec;
        var field = patches[Columns.Area];
        var units = spec.AreaUnits ?? field?.Heading.Unit ?? UnitsInStem(field?.Heading) ?? "m2";
        if (field is not null && Units.SquareMetres(units) is { } scale)
        {
            // Areas that the model does not use only size the dots on a map, so their faults stop nothing.
            var heard = NeedsAreas ? log : new ReadLog();
            log.Understood.Add($"  areas: in {units}");
            return heard.Attempt(() => Array.ConvertAll(field.Numbers(heard), area => area * scale))
                ?? new double[patches.Count];
        }

        if (!NeedsAreas)
        {
            return new double[patches.Count];
        }

        throw field is null
            ? new InputException([patches.Table.Lacks(Columns.Area, "The incidence model needs it.")])
            : new InputException(
                field.File,
                $"column {Phrases.Safe(field.Heading.Text)}",
                "The heading names no known unit.",
                $"State one of {Units.Areas}: {spec.With("\"areaUnits\": \"ha\"")}."
            );
    }
}
