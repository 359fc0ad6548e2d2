using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Tables;

namespace Foothold.Runs.Conservation;

/// <summary>The parcels whose status one run overrides, by id.</summary>
internal sealed record ParcelLocks(IReadOnlyList<string> Required, IReadOnlyList<string> Excluded)
{
    // How many commas an id may hold and still be found inside a list.
    private const int MostCommas = 8;

    public bool IsEmpty => Required.Count + Excluded.Count == 0;

    public static ParcelLocks Of(RunResult result) => new(result.Required ?? [], result.Excluded ?? []);

    /// <exception cref="InputException">An id is not a parcel's, or is in both lists.</exception>
    public static ParcelLocks Of(RunOptions options, Landscape landscape)
    {
        if (options is { Require: null, Exclude: null })
        {
            return new([], []);
        }

        var known = landscape.Parcels.Select(parcel => parcel.Id).ToHashSet();
        var locks = new ParcelLocks(
            IdsIn(options.Require, known, "--require"),
            IdsIn(options.Exclude, known, "--exclude")
        );
        return locks.Required.Intersect(locks.Excluded).ToList() is [_, ..] both
            ? throw new InputException(
                "--exclude",
                null,
                $"A parcel cannot be both required and excluded: {Phrases.Some(both)}.",
                "Take it out of one list."
            )
            : locks;
    }

    /// <summary>As if the table of parcels said so.</summary>
    public Scenario ApplyTo(Scenario scenario)
    {
        if (IsEmpty)
        {
            return scenario;
        }

        var required = Required.ToHashSet();
        var excluded = Excluded.ToHashSet();
        return scenario.WithStatuses(parcel =>
            parcel.Id switch
            {
                var id when required.Contains(id) => ParcelStatus.Required,
                var id when excluded.Contains(id) => ParcelStatus.Excluded,
                _ => parcel.Status,
            }
        );
    }

    public IEnumerable<string> Notes() =>
        new[] { (Verb: "requires", Ids: Required), (Verb: "excludes", Ids: Excluded) }
            .Where(list => list.Ids.Count > 0)
            .Select(list =>
                $"This run {list.Verb} {Phrases.Count(list.Ids.Count, "parcel")}: {Phrases.Some([.. list.Ids])}."
            );

    private static string[] IdsIn(IReadOnlyList<string>? entries, HashSet<string> known, string option)
    {
        var ids = (entries ?? [])
            .SelectMany(entry => Split(entry ?? "", known))
            .Select(id => NormalForm.Among(known, id))
            .Distinct()
            .ToArray();
        var problems = ids.Where(id => !known.Contains(id))
            .Take(20)
            .Select(id => new InputProblem(
                option,
                null,
                $"The scenario has no parcel {Phrases.Quote(id)}.{Phrases.Suggestion(id, known)}",
                "Give the ids of parcels, with commas between them."
            ))
            .ToList();
        return problems.Count == 0 ? ids : throw new InputException(problems);
    }

    // An id may hold commas itself, so the longest that is known wins.
    private static IEnumerable<string> Split(string entry, HashSet<string> known)
    {
        var pieces = entry.Split(',');
        for (var first = 0; first < pieces.Length; first++)
        {
            var count = Math.Min(MostCommas + 1, pieces.Length - first);
            while (count > 1 && !known.Contains(string.Join(',', pieces, first, count).Trim()))
            {
                count--;
            }

            if (string.Join(',', pieces, first, count).Trim() is { Length: > 0 } id)
            {
                yield return id;
            }

            first += count - 1;
        }
    }
}
