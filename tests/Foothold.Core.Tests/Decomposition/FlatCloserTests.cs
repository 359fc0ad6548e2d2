using Foothold.Core.Decomposition;

namespace Foothold.Core.Tests.Decomposition;

public sealed class FlatCloserTests
{
    private const int Lots = 6;

    [Fact]
    public void Slices_KeepAValidBound_AndEndAtTheOptimum_HoweverManyAreCutShort()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            double[] values = [.. Enumerable.Range(0, 1 << Lots).Select(_ => random.NextDouble() - 0.5)];
            var cut = new CancellationToken(canceled: true);
            var closer = new FlatCloser([.. Enumerable.Range(0, Lots)], 0, (fixings, stop) =>
                Solve(values, fixings, stop)
            );
            var state = new SolveState(Phase.Close, 0, null, double.PositiveInfinity) { History = [] };

            var slice = closer.Begin(state, CancellationToken.None);
            for (var round = 0; slice.Parts > 0; round++)
            {
                state = state.Improve(slice.Found, slice.Bound, 0) with { CloserState = slice.CloserState };
                Assert.True(state.Bound >= values.Max() && round < 1000, $"seed {seed}");
                var parts = Enumerable
                    .Range(0, slice.Parts)
                    .Select(part =>
                        random.Next(5) == 0
                            ? null
                            : closer.Work(state, part, random.Next(3) > 0 ? cut : CancellationToken.None)
                    );
                slice = closer.Gather(state, [.. parts], CancellationToken.None);
            }

            state = state.Improve(slice.Found, slice.Bound, 0);
            Assert.Equal(values.Max(), state.Best!.Value);
            Assert.Equal(values.Max(), state.Bound, 1e-9);
        }
    }

    // Cut short, it has the worst plan of its part and a loose bound.
    private static Answer Solve(double[] values, Dictionary<int, bool> fixings, CancellationToken stop)
    {
        var plans = Enumerable
            .Range(0, values.Length)
            .Where(plan => fixings.All(f => int.IsOddInteger(plan >> f.Key) == f.Value));
        var ranked = plans.OrderBy(plan => values[plan]).ToList();
        var found = stop.IsCancellationRequested ? ranked[0] : ranked[^1];
        var point = Point.Ones([.. Enumerable.Range(0, Lots).Where(lot => ((found >> lot) & 1) == 1)]);
        return new Answer(
            values[ranked[^1]] + (stop.IsCancellationRequested ? 0.1 : 0),
            [new Proposal(point, values[found])]
        );
    }
}
