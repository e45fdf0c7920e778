using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Rules;

/// <summary>A rule as an object: the bridge from a name to code that is compiled for that rule alone.</summary>
internal abstract class Rule(RuleInfo info, RuleTerms terms)
{
    public static ImmutableArray<Rule> All { get; } =
    [
        new Of<RGtdRule>(),
        new Of<RGtdReducedRule>(),
        new Of<Gtd2Rule>(),
        new Of<RidgeRule>(),
        new Of<TdcRule>(),
        new Of<TdrcRule>(),
        new Of<TdRule>(),
    ];

    public RuleInfo Info => info;

    public bool HasAuxiliary => terms.HasFlag(RuleTerms.Gradient);

    public bool HasSlack => terms.HasFlag(RuleTerms.Slack);

    /// <summary>How many of θ, h and w the rule keeps.</summary>
    public int VectorCount => HasSlack ? 3 : HasAuxiliary ? 2 : 1;

    public abstract KernelRoutine Bind(Kernel kernel, KernelShape shape, int vectorBits);

    public abstract Direction<Scalar> Direction(in Sample<Scalar> sample);

    private sealed class Of<TRule>() : Rule(TRule.Info, TRule.Terms)
        where TRule : struct, IRule
    {
        public override KernelRoutine Bind(Kernel kernel, KernelShape shape, int vectorBits) => kernel.Bind<TRule>(shape, vectorBits);

        public override Direction<Scalar> Direction(in Sample<Scalar> sample) => TRule.Direction(in sample);
    }
}
