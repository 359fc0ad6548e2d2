using Foothold.Core.Cuts;

namespace Foothold.Core.Tests.Cuts;

public sealed class SimplexTests
{
    [Fact]
    public void Solve_AgreesWithGlop_AsRowsAndLimitsChange()
    {
        for (var seed = 0UL; seed < 40; seed++)
        {
            var random = new SplitMix(seed);
            var lots = 5 + random.NextBelow(30);
            Cut[] first =
            [
                .. Enumerable.Range(0, 1 + random.NextBelow(15)).Select(group => new Cut(group, 20, [], [], [])),
            ];
            double[] gains = [.. Enumerable.Range(0, lots).Select(_ => seed % 2 == 0 ? 0 : random.NextDouble() - 0.5)];
            var (lower, upper) = (new double[lots], Enumerable.Repeat(1.0, lots).ToArray());
            using var ours = new KeyedSimplex(first, gains, new Effort(default));
            using var glop = OrToolsRelaxation.Factory("GLOP")(first, gains, new Effort(default));
            List<Cut> all = [.. first];
            Add(
                new Cut(
                    Cut.Limit,
                    4 + lots,
                    [.. Enumerable.Range(0, lots)],
                    [.. gains.Select(_ => -1.0 - random.NextBelow(4))],
                    []
                )
            );
            for (var round = 0; round < 8; round++)
            {
                foreach (var group in first.Take(6))
                {
                    int[] some = [.. Enumerable.Range(0, lots).Where(_ => random.NextBelow(4) == 0)];
                    Add(
                        new Cut(
                            random.NextBelow(first.Length),
                            random.NextBelow(4),
                            some,
                            [.. some.Select(_ => 1.0 + random.NextBelow(3))],
                            []
                        )
                    );
                }

                var lot = random.NextBelow(lots);
                (lower[lot], upper[lot]) = lot == 0 ? (1, 1) : (0, random.NextBelow(2));
                ours.Restrict(lot, lower[lot], upper[lot]);
                glop.Restrict(lot, lower[lot], upper[lot]);
                ours.Solve(double.NegativeInfinity);
                glop.Solve(double.NegativeInfinity);
                var point = ours.Point.ToArray();
                var bound = Certificate.From(ours.Support, first, gains, lower, upper).Bound;

                // Our point attains our bound on every row ever added, unless one was forgotten; GLOP's bound then
                // shows the truth.
                var attained =
                    first.Sum(group => all.Where(cut => cut.Group == group.Group).Min(cut => cut.At(point)))
                    + point.Zip(gains, (y, gain) => y * gain).Sum();
                var truth = Certificate.From(glop.Support, first, gains, lower, upper).Bound;
                Assert.InRange(truth, attained - 1e-6, bound + 1e-6);
                Assert.Equal(
                    bound,
                    first.Sum(group => ours.WorthOf(group.Group)) + point.Zip(gains, (y, gain) => y * gain).Sum(),
                    1e-6
                );
                Assert.True(round > 0 || bound - attained < 1e-6);

                ours.Probe(lots - 1, 0, double.NegativeInfinity);
                Assert.Equal(point, ours.Point.ToArray());
            }

            void Add(Cut cut)
            {
                all.Add(cut);
                ours.Add(cut);
                glop.Add(cut);
            }
        }
    }
}
