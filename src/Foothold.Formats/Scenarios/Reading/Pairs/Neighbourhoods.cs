using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;
using Geometry = NetTopologySuite.Geometries.Geometry;

namespace Foothold.Formats.Scenarios.Reading.Pairs;

/// <summary>Gives a model of distance its neighbours, from a table or from a raster of resistances.</summary>
internal static class Neighbourhoods
{
    // Paths are followed until the yearly chance of a link has fallen to this.
    private const double LeastChance = 1e-5;
    private const int Probes = 16;

    public static Neighbour[][] FromTable(PairTable table, PairTableSettings settings, int patches, ReadLog log)
    {
        var isMirrored = settings.BothWays ?? !table.HasReturns();
        if (isMirrored && settings.BothWays is null)
        {
            log.Understood.Add("  each pair is given once, and holds both ways");
        }

        var unit = Units.Metres(settings.Table.Units ?? table.Heading?.Unit ?? "m") ?? 1;
        var bySource = (isMirrored ? table.Mirrored() : table.Pairs)
            .Where(pair => pair.From != pair.To)
            .ToLookup(pair => pair.From);
        return
        [
            .. Enumerable
                .Range(0, patches)
                .Select(patch =>
                    bySource[patch]
                        .OrderBy(pair => pair.To)
                        .Select(pair => new Neighbour(pair.To, (float)(unit * pair.Value)))
                        .ToArray()
                ),
        ];
    }

    /// <summary>Least-cost paths between the patches' middles.</summary>
    /// <param name="cells">By patch: the cell that it stands in.</param>
    public static Neighbour[][] FromResistance(
        Raster resistance,
        GridPlacement placement,
        int[] cells,
        Landscape landscape,
        DistanceModel model
    )
    {
        var dispersal = (DistanceDispersal)Dispersal.Of(landscape, model);
        var patchesIn = cells.Index().ToLookup(patch => patch.Item, patch => patch.Index);
        var holdsPatch = new bool[resistance.Values.Length];
        Array.ForEach(cells, cell => holdsPatch[cell] = true);
        var paths = new LeastCostPaths(resistance, placement);
        var neighbours = new Neighbour[cells.Length][];
        var (visited, pairs) = (0L, 0L);

        // A few patches from all over come first, so that a search that would take too long is refused at once.
        var stride = Math.Max(1, cells.Length / Probes);
        foreach (var (done, patch) in Enumerable.Range(0, cells.Length).OrderBy(patch => patch % stride).Index())
        {
            List<Neighbour> found = [];
            visited += paths.Search(cells[patch], dispersal.Reach(patch, LeastChance), Visit);
            pairs += found.Count;
            neighbours[patch] = [.. found.OrderBy(neighbour => neighbour.Patch)];
            if (done >= Probes - 1)
            {
                CheckSize(resistance, visited * cells.Length / (done + 1), pairs * cells.Length / (done + 1));
            }

            bool Visit(int cell, double cost)
            {
                foreach (var other in holdsPatch[cell] ? patchesIn[cell].Where(other => other != patch) : [])
                {
                    var straight = landscape.Patches[patch].Position.DistanceTo(landscape.Patches[other].Position);
                    found.Add(
                        new Neighbour(other, (float)(cell == cells[patch] ? straight * resistance.Values[cell] : cost))
                    );
                }

                return found.Count < cells.Length - 1;
            }
        }

        return neighbours;
    }

    /// <summary>By patch, the cell of its middle or, if that has no data, the nearest of its own that has.</summary>
    public static int[] CellsOf(
        Raster resistance,
        RasterSpec spec,
        GridPlacement placement,
        Landscape landscape,
        Geography geography
    )
    {
        if (Array.FindIndex(resistance.Values, value => value is <= 0 or > CellValues.Largest) is >= 0 and var wrong)
        {
            var value = resistance.Values[wrong];
            var checks = new RasterChecks("resistance", spec, resistance);
            var cure = spec.Classes is null
                ? $"If it stands for that, declare it: {checks.Declaring(value)}."
                : "Every class must be among \"classes\" or \"noData\".";
            throw new InputException(
                resistance.File,
                resistance.Grid.NameOf(wrong),
                FormattableString.Invariant($"The resistance is {value:G7}."),
                $"Give 1 for the easiest ground, more for harder, and no data where there is no way. {cure}"
            );
        }

        int[] cells = [.. geography.Patches.Select(shape => CellOf(resistance, placement, shape))];
        var outside = landscape.Patches.Where((_, patch) => cells[patch] < 0).ToList();
        return outside.Count == 0
            ? cells
            : throw new InputException(
                resistance.File,
                null,
                $"The raster has no data at {Phrases.Count(outside.Count, "patch")} "
                    + $"({Phrases.Some(outside.ConvertAll(patch => patch.Id))}).",
                "Give their cells a resistance, and check that both have their true coordinate system."
            );
    }

    // -1 if none of its cells has data.
    private static int CellOf(Raster resistance, GridPlacement placement, Geometry patch)
    {
        bool HasData(int cell) => cell >= 0 && !double.IsNaN(resistance.Values[cell]);

        var grid = resistance.Grid;
        var middle = placement.InCells(patch.InteriorPoint).Coordinate;
        if (grid.CellAt(middle.X, middle.Y) is var central && HasData(central))
        {
            return central;
        }

        return placement
            .CellsUnder(placement.InCells(patch))
            .Select(one => one.Cell)
            .Where(HasData)
            .OrderBy(cell => middle.Distance(new((cell % grid.Columns) + 0.5, (cell / grid.Columns) + 0.5)))
            .FirstOrDefault(-1);
    }

    private static void CheckSize(Raster resistance, long visited, long pairs)
    {
        if (visited > Limits.PathCells || pairs > Limits.NearPairs / 4)
        {
            throw new InputException(
                resistance.File,
                null,
                $"Least-cost paths would cross about {visited:N0} cells and join {pairs:N0} pairs, "
                    + $"past the limits of {Limits.PathCells:N0} and {Limits.NearPairs / 4:N0}.",
                "Coarsen the raster, or check the units of the model's distances."
            );
        }
    }
}
