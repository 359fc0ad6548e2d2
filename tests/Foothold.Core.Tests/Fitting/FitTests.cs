using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;

namespace Foothold.Core.Tests.Fitting;

public sealed class FitTests(ITestOutputHelper output)
{
    private static readonly CancellationToken Never = CancellationToken.None;

    [Theory]
    [InlineData("incidence", false)]
    [InlineData("incidence", true)]
    [InlineData("territorial", false)]
    [InlineData("territorial", true)]
    public void Gradient_IsThatOfTheLikelihood(string name, bool isHidden)
    {
        var world = Named(name) with { Patches = 40, Visits = 2, SkipsEveryThirdYear = true };
        world = world.With(world.Type.Background, 0.05).With(world.Type.Detection, isHidden ? 0.7 : 1);
        var (landscape, surveys) = world.Survey(1);
        var likelihood = new Likelihood(world.Type, surveys, new PatchPairs(landscape.Patches, null), isHidden);
        var gradient = new double[world.Truth.Length];

        likelihood.Of(world.Truth, gradient);

        foreach (var i in world.Candidate.Fitted.Where(i => world.Type.Parameters[i].Scale != ParameterScale.Stepped))
        {
            var step = 1e-5 * world.Truth[i];
            var rise =
                likelihood.Of(world.With(i, world.Truth[i] + step).Truth)
                - likelihood.Of(world.With(i, world.Truth[i] - step).Truth);
            Assert.Equal(rise / (2 * step), gradient[i], 1e-4 * (1 + Math.Abs(gradient[i])));
        }
    }

    [Theory]
    [InlineData("incidence")]
    [InlineData("territorial")]
    public void Likelihood_UsesTheChancesThatPlanningDoes(string name)
    {
        var world = Named(name) with { Patches = 30, Years = 4 };
        world = world.With(world.Type.Background, 0.05);
        var (landscape, surveys) = world.Survey(2);
        landscape = landscape with
        {
            Patches = [.. landscape.Patches.Select((patch, i) => patch with { Habitat = 1.0 / (1 + (i % 3)) })],
        };
        var dispersal = Dispersal.Of(landscape.WithOutside(), world.Type.Build(world.Truth));
        double Link(int from, int to) =>
            from == to
                ? dispersal.Survival(to)
                : dispersal.Far(from, to)
                    + dispersal.Near(from).Where(link => link.To == to).Sum(link => link.Probability);

        var expected = 0.0;
        foreach (
            var (year, patch) in Enumerable
                .Range(1, 3)
                .SelectMany(year => Enumerable.Range(0, 30).Select(patch => (year, patch)))
        )
        {
            var sources = Enumerable.Range(0, 31).Where(from => from == 30 || surveys.WasSeen(year - 1, from) == true);
            var empty = sources.Aggregate(1.0, (chance, from) => chance * (1 - Link(from, patch)));
            expected += Math.Log(surveys.WasSeen(year, patch) == true ? 1 - empty : empty);
        }

        Assert.Equal(
            expected,
            new Likelihood(world.Type, surveys, new PatchPairs(landscape.Patches, null), false).Of(world.Truth),
            1e-4
        );
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData("incidence")]
    [InlineData("territorial")]
    public void Intervals_CoverTheTruth(string name)
    {
        var world = Named(name);
        var fits = Fits(world, world.Candidate, Seeds.Count(40, 200), (fitter, fit) => fitter.IntervalsOf(fit, Never));

        var covered = Enumerable
            .Range(0, world.Type.Background)
            .Select(i => fits.Count(fit => fit[i].Low <= world.Truth[i] && world.Truth[i] <= fit[i].High))
            .ToList();

        output.WriteLine(string.Join(' ', covered));
        Assert.All(covered, count => Assert.InRange(count, Seeds.Count(34, 180), Seeds.Count(40, 199)));
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData(0.7, 3, false)]
    [InlineData(1, 1, true)]
    public void Estimates_StayWithinATenth_ThoughVisitsMissOrYearsAreMissing(double detection, int visits, bool hasGaps)
    {
        var world = Metapopulation.Incidence.With(ModelType.Incidence.Detection, detection) with
        {
            Patches = 200,
            Years = 16,
            Visits = visits,
            SkipsEveryThirdYear = hasGaps,
        };

        var fits = Fits(world, world.Candidate, 40, (_, fit) => fit.Peak.Values);

        var ratios = world
            .Candidate.Fitted.SkipLast(1)
            .Select(i => fits.Average(fit => fit[i]) / world.Truth[i])
            .ToList();
        output.WriteLine(string.Join(' ', ratios.Select(ratio => $"{ratio:F3}")));
        Assert.All(ratios, ratio => Assert.InRange(ratio, 0.9, 1.1));
    }

    [Fact]
    public void ParameterThatTheSurveysCannotSettle_SaysSo_WithAValueToFixItAt()
    {
        // With patches of one size, area can explain nothing.
        var (landscape, surveys) = Metapopulation.Incidence.Survey(3);
        landscape = landscape with { Patches = [.. landscape.Patches.Select(patch => patch with { Area = 1e4 })] };

        var fit = new Fitter(new FitRequest([Metapopulation.Incidence.Candidate], surveys), landscape).Run(Never);

        var estimates = fit.Estimation.Estimates;
        Assert.Equal([true, true, false, false, true, false], estimates[..6].Select(estimate => estimate.IsSettled));
        Assert.Equal((-5, 5, 0.5), (estimates[2].Low, estimates[2].High, estimates[2].FixAt));
    }

    [Theory]
    [InlineData("incidence", 0)]
    [InlineData("incidence", 0.15)]
    [InlineData("territorial", 0)]
    [Trait("Length", "Long")]
    public void Choosing_FindsTheTrueKindOfModel_WhichForecastsBetterThanTheBaselines(string name, double background)
    {
        var world = Named(name).With(Named(name).Type.Background, background) with { Patches = 200, Years = 16 };

        // Where neighbours fill nearly every patch, colonists from outside leave no trace.
        world = background > 0 ? world.With(1, 0.03) : world;
        var (landscape, surveys) = world.Survey(4);
        var request = new FitRequest(
            [Metapopulation.Incidence.Candidate, Metapopulation.Territorial.Candidate],
            surveys
        )
        {
            TriesBackground = true,
        };

        var fit = new Fitter(request, landscape).Run(Never);

        Assert.Equal(name, fit.Candidates[0].Type);
        Assert.Equal(background, fit.Candidates[0].Peak.Values[world.Type.Background], 0.06);
        Assert.Equal(
            (2010, 5, true),
            (fit.Forecast!.FittedUntil, fit.Forecast.Censuses, fit.Forecast.NextCensus.BeatsBoth)
        );
        Assert.InRange(
            fit.Estimation.Years.Count(year => year.Low <= year.Observed && year.Observed <= year.High),
            12,
            16
        );
    }

    [Fact]
    public void Draws_SpreadAsTheIntervalsDo_AndKeepTheFitsCorrelation_AlsoWithARange()
    {
        var world = Metapopulation.Incidence with { Patches = 200, Years = 16 };
        var (landscape, surveys) = world.Survey(5);
        var candidate = world.Candidate.With(5, new ParameterSetting(0.3, 0.7));

        var estimation = new Fitter(new FitRequest([candidate], surveys), landscape).Run(Never).Estimation;

        var draws = estimation.Draws.Draws;
        var distance = estimation.Estimates[0];
        Assert.InRange(
            draws.Count(draw => distance.Low <= draw[0] && draw[0] <= distance.High) / (double)draws.Length,
            0.92,
            0.99
        );
        Assert.InRange(
            MathNet.Numerics.Statistics.Correlation.Spearman(
                draws.Select(draw => draw[0]),
                draws.Select(draw => draw[1])
            ),
            -1,
            -0.6
        );
        Assert.Equal(
            (0.3, 0.5, 0.7),
            (
                Math.Round(draws.Min(draw => draw[5]), 2),
                Math.Round(draws.Average(draw => draw[5]), 6),
                Math.Round(draws.Max(draw => draw[5]), 2)
            )
        );
    }

    private static Metapopulation Named(string name) =>
        name == "incidence" ? Metapopulation.Incidence : Metapopulation.Territorial;

    private static List<T> Fits<T>(
        Metapopulation world,
        Candidate candidate,
        int count,
        Func<Fitter, CandidateFit, T> read
    ) =>
        [
            .. Enumerable
                .Range(0, count)
                .AsParallel()
                .AsOrdered()
                .Select(seed =>
                {
                    var (landscape, surveys) = world.Survey(seed);
                    var fitter = new Fitter(new FitRequest([candidate], surveys), landscape);
                    return read(fitter, fitter.FitCandidate(candidate, Never)[0]);
                }),
        ];
}
