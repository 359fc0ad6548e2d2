namespace Foothold.Core.Cascades;

/// <summary>
/// A cascade's graph compiled for speed. Every step is <c>gate &amp; (left | right)</c>, so that a pass has no branch
/// to mispredict. Step 0 is always reached. Immutable.
/// </summary>
internal sealed class Circuit
{
    /// <param name="lots">The number of lots, which also stands for the gate that is always open.</param>
    public Circuit(CascadeGraph graph, int lots)
    {
        Graph = graph;
        var steps = new List<Step> { new(0, 0, lots) };
        var stepOf = new int[graph.Nodes];
        var home = new int[graph.Nodes];
        var targets = new List<Target>();
        for (var node = 1; node < graph.Nodes; node++)
        {
            var before = graph.Before(node);
            var left = stepOf[before[0]];
            for (var i = 1; i < before.Length - 1; i++)
            {
                steps.Add(new Step(left, stepOf[before[i]], lots));
                left = steps.Count - 1;
            }

            var gate = graph.Gates[node];
            stepOf[node] = steps.Count;
            home[node] = gate == CascadeGraph.Open ? home[before[0]] : gate;
            steps.Add(new Step(left, stepOf[before[^1]], gate == CascadeGraph.Open ? lots : gate));
            if (graph.Weights[node] > 0)
            {
                targets.Add(new Target(stepOf[node], home[node], graph.Weights[node]));
            }
        }

        Steps = [.. steps];
        Targets = [.. targets];
    }

    public CascadeGraph Graph { get; }

    public Step[] Steps { get; }

    public Target[] Targets { get; }

    /// <summary>The value that every plan gets.</summary>
    public double Certain => Graph.Weights[0];

    public readonly record struct Step(int Left, int Right, int Gate);

    /// <param name="Home">The lot that the target lies on, or the last one on a way to it.</param>
    public readonly record struct Target(int Step, int Home, double Weight);
}
