using System.Reflection;

namespace RGtd.CompilerServices;

/// <summary>Something that makes a kernel of a rule's bodies.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IKernelBuilder
{
    /// <summary>Takes the whole step, and what is left of it where the weights rest. Both are one if they never do.</summary>
    void Take<TBody, TResting, T>()
        where TBody : struct, IRuleBody<T>
        where TResting : struct, IOwnPart<T>
        where T : struct, ILanes<T>;
}

/// <summary>A variant of a rule, which has bodies for any lanes.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ICompiledRule
{
    /// <summary>Whether its sparse form multiplies all of θ by a number.</summary>
    static abstract bool ScalesWeights { get; }

    /// <summary>The place of its first vector that is a trace; <see cref="int.MaxValue"/> if it has none.</summary>
    static abstract int FirstTrace { get; }

    /// <summary>Hands over the bodies for some lanes.</summary>
    static abstract void Offer<T, TBuilder>(ref TBuilder builder)
        where T : struct, ILanes<T>
        where TBuilder : struct, IKernelBuilder;

    /// <summary>Takes a step on sparse features, if it <see cref="BodyShape.HasSparseForm"/>.</summary>
    static abstract void Apply<TStep>(ref TStep call)
        where TStep : struct, ISparseStep, allows ref struct;
}

/// <summary>A variant with its bodies, which the JIT compiles for each size and layout that is used.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CompiledVariant<TRule> : RuleVariant
    where TRule : struct, ICompiledRule
{
    internal override Assembly Source => typeof(TRule).Assembly;

    internal override void Apply(SparseStep step) => TRule.Apply(ref step);

    internal override Routine<AgentRound> KernelForAgents<TSweeps>() =>
        KernelRoot.Run<AgentKernel<TRule, TSweeps>, AgentRound>;

    internal override LaneBank CreateBank<TSize>(KernelPlan plan, int learners) =>
        BankBuilder<TSize>.Build<TRule>(plan, learners);
}
