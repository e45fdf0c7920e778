namespace RGtd.CompilerServices;

/// <summary>The three methods of a problem, as a type that the JIT compiles into the loops that call them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ISimulation<TState>
{
    /// <summary>The number of active features that was declared, or 0.</summary>
    int Active { get; }

    bool HasActions { get; }

    TState Start(Random random);

    /// <summary>A problem without actions takes a step of its own behavior.</summary>
    Outcome<TState> Step(in TState state, int action, Random random);

    /// <summary>A sparse problem writes the indices, and a dense one the values.</summary>
    void Encode(in TState state, Span<int> indices, Span<double> values);
}

/// <summary>A simulator with its code.</summary>
/// <param name="code">The problem's methods.</param>
/// <param name="declared">Its sizes, its discount and its time limit.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Simulator<TState, TCode>(string name, GtdProblemAttribute declared, TCode code)
    : Simulator(name, declared)
    where TCode : struct, ISimulation<TState>
{
    internal TCode Code => code;

    /// <summary>Which actions a state has; null if every state has them all.</summary>
    internal Func<TState, bool[]>? ActionsOf { get; init; }

    internal override World CreateWorld() => new World<TState, TCode>(this);

    internal override object? Start(Random random) => code.Start(random);

    internal override DrawnStep Step(object? state, int action, Random random, out object? next)
    {
        Outcome<TState> outcome = code.Step((TState)state!, action, random);
        next = outcome.Next;
        return Checked(outcome, isFirst: false);
    }

    internal override bool Allows(object? state, int action) => ActionsOf?.Invoke((TState)state!)[action] ?? true;

    internal override Cursor Begin(Random random)
    {
        TState state = code.Start(random);
        long length = 0;
        return (features, nextFeatures) =>
        {
            features.Clear();
            nextFeatures.Clear();
            code.Encode(in state, indices: [], features);
            Outcome<TState> outcome = code.Step(in state, action: 0, random);
            if (!outcome.Terminated)
            {
                code.Encode(outcome.Next, indices: [], nextFeatures);
            }

            Guard.Features(features, FeatureCount);
            Guard.Features(nextFeatures, FeatureCount);
            DrawnStep drawn = Checked(outcome, isFirst: length == 0);
            length++;

            drawn = length == TimeLimit && !drawn.Terminated ? drawn with { Truncated = true } : drawn;
            length = drawn.Terminated || drawn.Truncated ? 0 : length;
            state = length == 0 ? code.Start(random) : outcome.Next;
            return drawn;
        };
    }

    private protected override void Encode(object? state, Span<int> indices, Span<double> values) =>
        code.Encode((TState)state!, indices, values);
}
