using Foothold.Core.Cuts;
using Foothold.Core.Search;

namespace Foothold.Core.Tests.Cuts;

public sealed class BranchAndCutTests
{
    [Theory]
    [InlineData("ours")]
    [InlineData("GLOP")]
    [InlineData("nonsense")]
    [Trait("Length", "Long")]
    public void Explore_NodeByNode_HoldsABoundThroughout_AndEndsAtTheOptimum(string solver)
    {
        RelaxationFactory factory = solver switch
        {
            "ours" => KeyedSimplex.Factory,
            "GLOP" => OrToolsRelaxation.Factory(solver),
            _ => (rows, gains, _) => new Nonsense(rows, gains.Length),
        };
        var branched = 0;
        for (var seed = 0; seed < (solver == "ours" ? 600 : 100); seed++)
        {
            var test = RandomCase.Draw(seed, solver == "ours" ? 12 : 9);
            var random = new SplitMix((ulong)seed);
            var objective = new SampleObjective(
                test.Circuits(),
                test.Market,
                seed % 2 == 0 ? null : [.. test.Market.Costs.Select(_ => (2 * random.NextDouble()) - 1)]
            );
            var optimum = test.Plans()
                .Max(plan => (test.ValueOf(plan) * test.Cascades.Length) - objective.PriceOf(test.LotsOf(plan)));
            var slack = 1e-9 * (1 + objective.Ceiling);
            using var tree = new BranchAndCut(
                objective,
                [.. objective.Samples.Select(sample => new BlockerPool(sample))],
                new Effort(default),
                factory
            );

            var frontier = Frontier.Root(test.Market.Lots, double.MaxValue);
            while (frontier.Open.Count > 0)
            {
                frontier = Frontier.FromBytes(tree.Explore(frontier, new Tolerance(0), work: 1).ToBytes());
                Assert.True(Math.Max(frontier.Bound, tree.Best.Score) >= optimum - slack, $"seed {seed}");
            }

            Assert.Equal(optimum, tree.Best.Score, slack);
            branched += tree.Nodes > 1 ? 1 : 0;
        }

        Assert.InRange(branched, 10, int.MaxValue);
    }

    [Fact]
    public void Find_GivesMinimalBlockers()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var test = RandomCase.Draw(seed) with { Budget = 1e11, MaxParcels = null };
            var (circuit, order) = (test.Circuits()[0], test.Market.Everything);
            new SplitMix((ulong)seed).Shuffle<int>(order);

            var blockers = new BlockerFinder(order.Length, circuit.Steps.Length, new Effort(default))
                .Find(
                    new CircuitIndex(circuit, order.Length),
                    [.. circuit.Targets.Select(target => target.Step)],
                    order
                )
                .ToArray();

            foreach (var (target, blocker) in circuit.Targets.Zip(blockers))
            {
                Assert.False(Reaches(target.Step, blocker));
                Assert.All(blocker, lot => Assert.True(Reaches(target.Step, [.. blocker.Except([lot])])));
            }

            bool Reaches(int target, List<int> shut)
            {
                List<bool> reached = [true];
                reached.AddRange(
                    circuit
                        .Steps.Skip(1)
                        .Select(step => !shut.Contains(step.Gate) && (reached[step.Left] || reached[step.Right]))
                );
                return reached[target];
            }
        }
    }

    /// <summary>An LP solver that has failed in every way: its points and duals are noise.</summary>
    private sealed class Nonsense(IEnumerable<Cut> firstRows, int lots) : IRelaxation
    {
        private readonly List<Cut> rows = [.. firstRows];
        private readonly double[] point = new double[lots];
        private SplitMix random = new(1);

        public ReadOnlySpan<double> Point => point;

        public IEnumerable<(Cut Cut, double Dual)> Support => Probe(0, 0, 0);

        public double WorthOf(int group) => 10 * random.NextDouble();

        public void Add(Cut cut) => rows.Add(cut);

        public void Restrict(int lot, double lower, double upper) => point[lot] = lower;

        public void Solve(double cutoff) => point.Select(_ => random.NextBelow(3) / 2.0).ToArray().CopyTo(point, 0);

        public IReadOnlyList<(Cut Cut, double Dual)> Probe(int lot, double value, double cutoff) =>
            rows.ConvertAll(cut => (cut, random.NextBelow(9) == 0 ? double.NaN : random.NextDouble() - 0.5));

        public void Dispose() => rows.Clear();
    }
}
