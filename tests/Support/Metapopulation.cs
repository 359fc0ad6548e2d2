using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;

namespace Foothold.Tests;

/// <summary>Made-up patches, and surveys of one future that the planner's own sampler draws on them.</summary>
/// <param name="Truth">The values of the type's parameters.</param>
internal sealed record Metapopulation(ModelType Type, double[] Truth)
{
    public static Metapopulation Incidence { get; } =
        new(ModelType.Incidence, [800, 0.1, 0.5, 0.4, 0.3, 0.5, 0, 1, 0.5]);

    public static Metapopulation Territorial { get; } = new(ModelType.Territorial, [900, 0.1, 0.001, 0.55, 0, 1, 0.5]);

    public int Patches { get; init; } = 120;

    public int Years { get; init; } = 12;

    public int Visits { get; init; } = 1;

    public bool SkipsEveryThirdYear { get; init; }

    /// <summary>Fits what the truth does not leave at none or at certainty.</summary>
    public Candidate Candidate =>
        new(
            Type,
            [.. Truth.Select(value => value is 0 or 1 ? ParameterSetting.Fixed(value) : ParameterSetting.Fitted)]
        );

    public Metapopulation With(int parameter, double value) =>
        this with
        {
            Truth = [.. Truth.Select((old, i) => i == parameter ? value : old)],
        };

    public (Landscape Landscape, SurveyHistory Surveys) Survey(int seed)
    {
        var random = new SplitMix((ulong)seed);
        var side = 800 * Math.Sqrt(Patches);
        Patch Next(int i) =>
            new(
                $"{i}",
                new(side * random.NextDouble(), side * random.NextDouble()),
                1e4 * Math.Exp((3 * random.NextDouble()) - 1),
                1,
                random.NextDouble() < 0.4,
                [0]
            );

        var landscape = new Landscape(
            [.. Enumerable.Range(0, Patches).Select(Next)],
            [new Parcel("all", 0, ParcelStatus.Conserved)]
        );
        var futures = new DrawnFutures(
            Dispersal.Of(landscape.WithOutside(), Type.Build(Truth)),
            seed,
            SamplePurpose.Training
        );
        var cascade = new CascadeSampler(landscape.WithOutside(), futures, Years - 1).Draw(0);
        var (visits, finds) = (new byte[Years][], new byte[Years][]);
        for (var year = 0; year < Years; year++)
        {
            var reached = year == 0 ? [] : cascade.LinksInto(year).ToArray().Select(link => link.To).ToHashSet();
            var count = SkipsEveryThirdYear && year % 3 == 2 && year < Years - 1 ? 0 : Visits;
            byte Finds(int patch) =>
                (byte)
                    Enumerable
                        .Range(0, count)
                        .Count(_ =>
                            (year == 0 ? landscape.Patches[patch].Occupied : reached.Contains(patch))
                            && random.NextDouble() < Truth[Type.Detection]
                        );

            visits[year] = [.. Enumerable.Repeat((byte)count, Patches)];
            finds[year] = [.. Enumerable.Range(0, Patches).Select(Finds)];
        }

        return (landscape, new SurveyHistory(2000, visits, finds));
    }
}
