using Foothold.Formats.Gis;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Occupancy;

/// <summary>Finds the patches that the rows of a table of occupancy lie in.</summary>
internal static class SightingMatcher
{
    // Metres beyond a patch's edge: about the error of a position from a phone, under trees or on the bank.
    private const double UsualReach = 50;

    // Metres from a patch that is only a point, and has no area to tell its size.
    private const double UsualRadius = 100;

    // Metres. Portals blur the places of rare species by tens of kilometres.
    private const double MostUncertainty = 1000;

    // Metres: the diagonal of the cell of 0.2 degrees in which iNaturalist puts an obscured place at random.
    private const double ObscuredUncertainty = 31_000;

    /// <summary>Whether a column is one of those in which iNaturalist marks the places that it has obscured.</summary>
    public static bool MayHidePlace(Heading heading) =>
        heading.Stem is "coordinatesobscured" or "obscured" or "geoprivacy" or "taxongeoprivacy";

    /// <summary>
    /// By row, and null for a row whose place is too uncertain.
    /// Null itself where the rows name their patches, or have no coordinates.
    /// </summary>
    /// <param name="areas">Of the patches, in square metres.</param>
    public static int[]?[]? Match(
        Records observed,
        Records patches,
        RowPlaces places,
        StepResult<double[]> areas,
        SourceFiles files,
        ReadLog log
    )
    {
        // A heading such as "id" or "name" is as likely to number the sightings themselves.
        var id = observed[observed.IdColumn];
        var namesPatches =
            observed.Table.Spec.Columns.GetValueOrDefault("id") is not null
            || observed.IdColumn.Ranks[1..3].Any(rank => rank.Contains(id?.Heading.Stem));
        if (namesPatches || PlaceReader.Read(observed, files, log, places) is not { } seen)
        {
            return null;
        }

        if ((seen.Crs is null) != (places.Crs is null))
        {
            var lacking = seen.Crs is null ? observed : patches;
            throw new InputException(
                lacking.File,
                null,
                $"The rows of {observed.File} are matched to patches by place, and this table has no coordinate system.",
                $"State it: {lacking.Table.Spec.With("\"crs\": \"EPSG:...\"")}."
                    + (
                        id is null
                            ? ""
                            : " If they hold the patches' ids, say so: "
                                + $"{observed.Table.Choosing(observed.IdColumn, id.Heading.Text)}."
                    )
            );
        }

        var matches = ByPlace(observed, seen, places, areas, log);
        var index = new IdIndex(patches.Ids);
        var agreeing = id is null
            ? 0
            : matches.Where((found, row) => found?.Contains(index.Find(observed.Ids[row])) == true).Count();
        return agreeing > 0.9 * observed.Count && !observed.Table.HasShapes ? null : matches;
    }

    private static int[]?[] ByPlace(
        Records observed,
        RowPlaces seen,
        RowPlaces places,
        StepResult<double[]> areas,
        ReadLog log
    )
    {
        var within = observed.Table.Spec.Within;
        double ReachOf(int patch) =>
            within
            ?? (
                places.Shapes[patch] is IPolygonal
                    ? UsualReach
                    : Math.Max(UsualRadius, UsualReach + (areas.IsRefused ? 0 : Radius(areas.Value[patch])))
            );

        var farthest = Enumerable.Range(0, places.Shapes.Length).Max(ReachOf);
        var index = new ShapeIndex(places.Shapes, isLonLat: places.Crs is not null);
        var uncertainties = Uncertainties(observed, log);
        bool IsVague(int row) => uncertainties[row] > Math.Max(MostUncertainty, within ?? 0);
        return
        [
            .. seen.Shapes.Select(
                (shape, row) =>
                    IsVague(row) ? null
                    : shape is { IsEmpty: false } ? PatchesOf(shape)
                    : []
            ),
        ];

        int[] PatchesOf(Geometry shape)
        {
            if (shape is IPolygonal && index.CentredIn(shape) is [_, ..] inside)
            {
                return inside;
            }

            return index.Nearest(shape.InteriorPoint, farthest) is var (patch, metres) && metres <= ReachOf(patch)
                ? [patch]
                : [];
        }
    }

    /// <summary>Metres, by row; NaN where none is stated.</summary>
    private static double[] Uncertainties(Records observed, ReadLog log)
    {
        // Those whom an observer trusts get the true places too, in columns of their own.
        var arePrivate = observed[Columns.Latitude]?.Heading.Stem == "privatelatitude";
        var field = observed[Columns.Uncertainty];
        var applies = !arePrivate || field?.Heading.Stem != "publicpositionalaccuracy";
        var metres = (applies ? field?.Numbers(log) : null) ?? new double[observed.Count];
        var marks = observed.Spare.Where(column => !arePrivate && MayHidePlace(column.Heading)).ToList();
        bool IsObscured(int row) =>
            marks.Exists(mark => Answers.Of(mark[row]) ?? mark[row].ToLowerInvariant() is "obscured" or "private");

        return
        [
            .. metres.Select(
                (stated, row) => IsObscured(row) && !(stated > MostUncertainty) ? ObscuredUncertainty : stated
            ),
        ];
    }

    private static double Radius(double area) =>
        area is > 0 and < double.PositiveInfinity ? Math.Sqrt(area / Math.PI) : 0;
}
