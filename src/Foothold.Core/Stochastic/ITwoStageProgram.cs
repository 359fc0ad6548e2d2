using Google.OrTools.LinearSolver;

namespace Foothold;

/// <summary>
/// A two-stage stochastic mixed-integer program: one decision now, then one of several scenarios, then a response to
/// it.
/// </summary>
/// <remarks>
/// Members are called many times, from several threads at once, and must give the same answer each time.
/// </remarks>
public interface ITwoStageProgram
{
    /// <summary>For the result and the report.</summary>
    string Name { get; }

    /// <summary>Whether the objective is maximised. If not, it is minimised.</summary>
    bool Maximize { get; }

    /// <summary>The decisions that all scenarios share.</summary>
    IReadOnlyList<FirstStageVariable> FirstStage { get; }

    /// <summary>One for each scenario, above zero and summing to one.</summary>
    IReadOnlyList<double> Probabilities { get; }

    /// <summary>Adds the rows that involve first-stage variables alone. Called once for each model.</summary>
    /// <param name="solver">The model under construction.</param>
    /// <param name="firstStage">In the order of <see cref="FirstStage"/>.</param>
    void AddFirstStage(Solver solver, IReadOnlyList<Variable> firstStage) { }

    /// <summary>Adds one scenario's own variables and rows. A model may receive several scenarios.</summary>
    /// <param name="scenario">From 0.</param>
    /// <param name="solver">Do not solve it, set its objective, or keep it or its variables.</param>
    /// <param name="firstStage">In the order of <see cref="FirstStage"/>. Do not change their bounds.</param>
    /// <returns>
    /// The whole objective if this scenario comes about, first-stage costs included, not weighted by its probability.
    /// </returns>
    LinearExpr AddScenario(int scenario, Solver solver, IReadOnlyList<Variable> firstStage);
}

/// <summary>A decision that is taken before the scenario is known.</summary>
/// <param name="Name">Unique among the first-stage variables.</param>
/// <param name="Lower">May be minus infinity.</param>
/// <param name="Upper">May be infinity.</param>
/// <param name="IsInteger">Whether it takes whole values only.</param>
public sealed record FirstStageVariable(string Name, double Lower, double Upper, bool IsInteger)
{
    internal bool IsBinary => IsInteger && Lower >= 0 && Upper <= 1;
}
