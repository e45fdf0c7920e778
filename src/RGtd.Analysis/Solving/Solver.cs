namespace RGtd.Analysis;

/// <summary>
/// Exact answers, without learning. For a few hundred features or fewer, this is the quickest way to a value.
/// </summary>
public static class Solver
{
    /// <summary>Solves a problem, or one of its <see cref="FiniteProblem.Targets"/>.</summary>
    /// <exception cref="ArgumentException">
    /// An option is out of range, the features are all 0 or too large, or the problem has several targets.
    /// </exception>
    public static Solution Solve(FiniteProblem problem, SolveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return problem.Targets.IsEmpty
            ? new ProblemSolver(problem, CancellationToken.None).Solve(options ?? new())
            : throw new ArgumentException($"{problem.Name} has several targets. Solve each of its Targets.");
    }

    /// <summary>Solves a log.</summary>
    /// <param name="log">The transitions.</param>
    /// <param name="discount">The discount γ.</param>
    /// <param name="options">c and the like.</param>
    /// <param name="progress">Gets the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or there are too many features.</exception>
    /// <exception cref="InvalidDataException">The log is empty or has a bad row. The message says where.</exception>
    public static Solution SolveLog(
        TransitionLog log,
        double discount,
        SolveOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(log);
        options ??= new();
        options = (options with { Horizon = options.Horizon ?? log.Horizon }).Checked();
        return LogSolver.Solve(log, Guard.Discount(discount), options, progress, cancellation);
    }
}
