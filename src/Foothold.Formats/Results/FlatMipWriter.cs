using System.Text;
using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using static System.FormattableString;

namespace Foothold.Formats.Results;

/// <summary>
/// Writes MIP (3) of Kumar, Wu and Zilberstein (2012) as free MPS. OR-Tools' own writer would round costs to six
/// digits.
/// </summary>
internal static class FlatMipWriter
{
    /// <summary>The objective is the mean over the samples. Leaves the stream open.</summary>
    public static void Write(Stream stream, Landscape landscape, Market market, IReadOnlyList<CascadeGraph> samples)
    {
        using var writer = new StreamWriter(stream, Encoding.ASCII, 1 << 16, leaveOpen: true) { NewLine = "\n" };
        foreach (var line in Lines(landscape, market, samples))
        {
            writer.WriteLine(line);
        }
    }

    private static IEnumerable<string> Lines(Landscape landscape, Market market, IReadOnlyList<CascadeGraph> samples)
    {
        var nodes = samples.SelectMany(
            (graph, sample) => Enumerable.Range(0, graph.Nodes).Select(node => new Node(graph, sample, node))
        );
        var gated = nodes.Where(node => node.Gate != CascadeGraph.Open).ToLookup(node => node.Gate);

        // The parcel's place in its table keeps names distinct, whatever had to be replaced in its id.
        string[] lots =
        [
            .. market
                .Everything.Select(market.ParcelOf)
                .Select(parcel => Invariant($"y{parcel + 1}_{AsName(landscape.Parcels[parcel].Id)}")),
        ];
        IEnumerable<string>[] sections =
        [
            ["NAME foothold", "OBJSENSE", "    MAX", "ROWS", " N value", " L budget", " L parcels"],
            market.Limits.Select((_, limit) => Invariant($" L limit{limit + 1}")),
            nodes.SelectMany(node => node.Rows).Select(row => $" L {row}"),
            ["COLUMNS", " first 'MARKER' 'INTORG'"],
            lots.SelectMany(
                (name, lot) =>
                    gated[lot]
                        .Select(node => $" {name} held{node.Name} -1")
                        .Prepend(Invariant($" {name} budget {market.Costs[lot]} parcels 1"))
                        .Concat(
                            market.Limits.Select(
                                (limit, place) => Invariant($" {name} limit{place + 1} {limit.Uses[lot]}")
                            )
                        )
            ),
            [" last 'MARKER' 'INTEND'"],
            samples.SelectMany((graph, sample) => NodeColumns(graph, sample, samples.Count)),
            ["RHS", Invariant($" rhs budget {market.Allowance} parcels {market.MostLots}")],
            market.Limits.Select((limit, place) => Invariant($" rhs limit{place + 1} {limit.Most}")),
            ["BOUNDS"],
            lots.Select(name => $" UP bound {name} 1"),
            nodes.Select(node => $" {(node.Number == 0 ? "FX" : "UP")} bound x{node.Name} 1"),
            ["ENDATA"],
        ];
        return sections.SelectMany(lines => lines);
    }

    private static IEnumerable<string> NodeColumns(CascadeGraph graph, int sample, int samples)
    {
        Node[] nodes = [.. Enumerable.Range(0, graph.Nodes).Select(node => new Node(graph, sample, node))];
        var feeds = nodes
            .SelectMany(node => graph.Before(node.Number).ToArray().Distinct().Select(before => (before, node)))
            .ToLookup(edge => edge.before, edge => edge.node);
        return nodes.SelectMany(node =>
            (IEnumerable<string>)
                [
                    Invariant($" x{node.Name} value {graph.Weights[node.Number] / samples}"),
                    .. node.Rows.Select(row => $" x{node.Name} {row} 1"),
                    .. feeds[node.Number].Select(fed => $" x{node.Name} fed{fed.Name} -1"),
                ]
        );
    }

    private readonly record struct Node(CascadeGraph Graph, int Sample, int Number)
    {
        public int Gate => Graph.Gates[Number];

        public string Name => Invariant($"{Sample + 1}_{Number}");

        /// <summary>Rows (7) and (6): it needs a predecessor, and its parcel.</summary>
        public string[] Rows =>
            (Number, Gate) switch
            {
                (0, _) => [],
                (_, CascadeGraph.Open) => [$"fed{Name}"],
                _ => [$"fed{Name}", $"held{Name}"],
            };
    }

    private static string AsName(string id) =>
        string.Concat(id.Take(40).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'));
}
