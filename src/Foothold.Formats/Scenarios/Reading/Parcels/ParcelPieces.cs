using Foothold.Formats.Gis;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Parcels;

/// <summary>A layer's parcel that lies in several pieces, each in a row of its own.</summary>
internal static class ParcelPieces
{
    /// <summary>
    /// Joins the polygons of rows that agree in their id and everything else. Other repeats stay, to be refused.
    /// </summary>
    public static Records Join(Records parcels, ReadLog log)
    {
        bool ArePieces(List<int> rows) =>
            rows.TrueForAll(row =>
                parcels.Shapes[row] is IPolygonal and Geometry { Area: > 0 and < 1e18 } && parcels.Ids[row].Length > 0
            )
            && parcels.Fields.Values.All(field =>
                rows.TrueForAll(row => field.Cells[row].Text == field.Cells[rows[0]].Text)
            );

        var byId = Enumerable.Range(0, parcels.Count).GroupBy(row => parcels.Ids[row]).Select(rows => rows.ToList());
        var split = byId.Where(rows => rows.Count > 1 && ArePieces(rows)).ToList();
        if (split.Count == 0)
        {
            return parcels;
        }

        var shapes = parcels.Shapes.ToArray();
        foreach (var rows in split)
        {
            shapes[rows[0]] = ShapeRepair.Union(rows.Select(row => parcels.Shapes[row]).OfType<Geometry>());
        }

        var ids = Phrases.Some(split.ConvertAll(rows => parcels.Ids[rows[0]]));
        log.Notes.Add($"{parcels.File}: rows with one id are pieces of one parcel, whose cost counts once ({ids}).");
        var joined = parcels with { Shapes = shapes };
        return joined.Keeping([.. Enumerable.Range(0, parcels.Count).Except(split.SelectMany(rows => rows.Skip(1)))]);
    }
}
