using System.Text;
using Foothold.Core.Cascades;
using Foothold.Core.Markets;
using Foothold.Core.Objectives;
using Foothold.Core.Problems;
using static System.FormattableString;

namespace Foothold.Formats.Results;

/// <summary>
/// Writes MIP (3) of Kumar, Wu and Zilberstein (2012) as free MPS, for any objective. OR-Tools' own writer would round
/// costs to six digits.
/// </summary>
/// <remarks>
/// With several species the variable `score` is at most each one's ratio to its target. With a risk, a measure is its
/// `edge` less the mean of what each sample falls `short` of that (Rockafellar and Uryasev 2000).
/// </remarks>
internal sealed class FlatMipWriter
{
    private readonly Problem problem;
    private readonly Market market;
    private readonly double risk;
    private readonly int samples;

    // By sample and then measure.
    private readonly CascadeGraph[] graphs;

    private FlatMipWriter(Problem problem, double risk)
    {
        this.problem = problem;
        this.risk = risk;
        market = problem.Market;
        samples = problem.Futures.Samples;
        var unrollers = Measures.Select(problem.Unroller).ToList();
        var cascades = problem.Futures.Training.Numbers().Select(problem.Futures.Sampler(SamplePurpose.Training).Draw);
        graphs = [.. cascades.SelectMany(cascade => unrollers.Select(unroller => unroller.Unroll(cascade)))];
    }

    private Objective Objective => problem.Objective;

    private IEnumerable<int> Measures => Enumerable.Range(0, Objective.Measures);

    // The graphs that have a row for their part in a tail.
    private IEnumerable<int> Tails => Enumerable.Range(0, risk < 1 ? graphs.Length : 0);

    /// <summary>Leaves the stream open.</summary>
    /// <param name="risk">The worst share of the samples that counts; 1 for all.</param>
    public static void Write(Stream stream, Problem problem, double risk)
    {
        using var writer = new StreamWriter(stream, Encoding.ASCII, 1 << 16, leaveOpen: true) { NewLine = "\n" };
        foreach (var line in new FlatMipWriter(problem, risk).Lines())
        {
            writer.WriteLine(line);
        }
    }

    private static string AsName(string id) =>
        string.Concat(id.Take(40).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'));

    private string RowOf(int measure) =>
        Objective.IsBySpecies ? Invariant($"species{(measure % Objective.Measures) + 1}") : "value";

    // The parcel's place in its table keeps names distinct, whatever had to be replaced in its id.
    private string NameOf(int lot) =>
        Invariant($"y{market.ParcelOf(lot) + 1}_{AsName(problem.Futures.Landscape.Parcels[market.ParcelOf(lot)].Id)}");

    private IEnumerable<string> Lines()
    {
        var nodes = graphs.SelectMany(
            (graph, place) => Enumerable.Range(0, graph.Nodes).Select(node => new Node(graph, place, node))
        );
        var gated = nodes.Where(node => node.Gate != CascadeGraph.Open).ToLookup(node => node.Gate);
        var groups = market.Groups.Select(group => group[0]).ToHashSet();
        string[] species = Objective.IsBySpecies ? [.. Measures.Select(RowOf)] : [];
        string[] score = Objective is { IsBySpecies: true, SeeksLeastCost: false }
            ? ["value 1", .. species.Select(row => $"{row} -1")]
            : [];
        IEnumerable<string>[] sections =
        [
            ["NAME foothold", "OBJSENSE", Objective.SeeksLeastCost ? "    MIN" : "    MAX", "ROWS", " N value"],
            market.Rows.Select(row => $" L {row.Name}"),
            groups.Select(first => Invariant($" L once{first}")),
            species.Select(row => $" G {row}"),
            Tails.Select(place => Invariant($" G tail{place + 1}")),
            nodes.SelectMany(node => node.Rows).Select(row => $" L {row}"),
            ["COLUMNS", " first 'MARKER' 'INTORG'"],
            market.Everything.SelectMany(lot =>
                LotColumn(lot, gated[lot], groups).Select(entry => $" {NameOf(lot)} {entry}")
            ),
            [" last 'MARKER' 'INTEND'"],
            graphs.SelectMany(NodeColumns),
            score.Select(entry => $" score {entry}"),
            risk < 1 ? Measures.SelectMany(TailColumns) : [],
            Objective.SeeksLeastCost ? [Invariant($" required value {market.Committed}")] : [],
            ["RHS"],
            market.Rows.Select(
                (row, place) => Invariant($" rhs {row.Name} {(place == 0 ? market.Allowance : row.Most)}")
            ),
            groups.Select(first => Invariant($" rhs once{first} 1")),
            Objective.SeeksLeastCost ? species.Select(row => $" rhs {row} 1") : [],
            ["BOUNDS"],
            market.Everything.Select(lot => $" UP bound {NameOf(lot)} 1"),
            nodes.Select(node => $" {(node.Number == 0 ? "FX" : "UP")} bound x{node.Name} 1"),
            Objective.SeeksLeastCost ? [" FX bound required 1"] : [],
            ["ENDATA"],
        ];
        return sections.SelectMany(lines => lines);
    }

    private IEnumerable<string> LotColumn(int lot, IEnumerable<Node> gated, HashSet<int> groups)
    {
        var first = market.FirstOfGroup[lot];
        IEnumerable<string>[] entries =
        [
            Objective.SeeksLeastCost ? [Invariant($"value {market.Costs[lot]}")] : [],
            market.Rows.Select(row => Invariant($"{row.Name} {row.UseOf(lot)}")),
            groups.Contains(first) ? [Invariant($"once{first} 1")] : [],
            gated.Select(node => $"held{node.Name} -1"),
        ];
        return entries.SelectMany(some => some);
    }

    private IEnumerable<string> TailColumns(int measure)
    {
        var own = Tails.Where(place => place % Objective.Measures == measure).Select(place => place + 1);
        return
        [
            Invariant($" edge{measure + 1} {RowOf(measure)} 1"),
            .. own.Select(tail => Invariant($" edge{measure + 1} tail{tail} -1")),
            .. own.Select(tail => Invariant($" short{tail} {RowOf(measure)} {-1 / (risk * samples)} tail{tail} 1")),
        ];
    }

    private IEnumerable<string> NodeColumns(CascadeGraph graph, int place)
    {
        Node[] nodes = [.. Enumerable.Range(0, graph.Nodes).Select(node => new Node(graph, place, node))];
        var feeds = nodes
            .SelectMany(node => graph.Before(node.Number).ToArray().Distinct().Select(before => (before, node)))
            .ToLookup(edge => edge.before, edge => edge.node);
        var (row, count) = risk < 1 ? (Invariant($"tail{place + 1}"), 1) : (RowOf(place), samples);
        return nodes.SelectMany(node =>
            (IEnumerable<string>)
                [
                    Invariant($" x{node.Name} {row} {graph.Weights[node.Number] / count}"),
                    .. node.Rows.Select(own => $" x{node.Name} {own} 1"),
                    .. feeds[node.Number].Select(fed => $" x{node.Name} fed{fed.Name} -1"),
                ]
        );
    }

    private readonly record struct Node(CascadeGraph Graph, int Place, int Number)
    {
        public int Gate => Graph.Gates[Number];

        public string Name => Invariant($"{Place + 1}_{Number}");

        /// <summary>Rows (7) and (6): it needs a predecessor, and its parcel.</summary>
        public string[] Rows =>
            (Number, Gate) switch
            {
                (0, _) => [],
                (_, CascadeGraph.Open) => [$"fed{Name}"],
                _ => [$"fed{Name}", $"held{Name}"],
            };
    }
}
