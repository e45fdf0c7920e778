using RGtd.CompilerServices;

namespace RGtd.Kernels;

/// <summary>The fallback: the same arithmetic as the generated kernels, in loops over any number of features.</summary>
internal sealed class GenericKernel : Kernel
{
    public static GenericKernel Instance { get; } = new();

    public override KernelRoutine Bind<TRule>(KernelShape shape, int vectorBits) => vectorBits switch
    {
        512 => Bind<TRule, Lanes512>(shape),
        256 => Bind<TRule, Lanes256>(shape),
        _ => Bind<TRule, Lanes128>(shape),
    };

    public override KernelRoutine BindSingle<TRule>(KernelShape shape, int vectorBits) => vectorBits switch
    {
        512 => Bind<TRule, Simd.Lanes512<float>>(shape),
        256 => Bind<TRule, Simd.Lanes256<float>>(shape),
        _ => Bind<TRule, Simd.Lanes128<float>>(shape),
    };

    private static KernelRoutine Bind<TRule, T>(KernelShape shape)
        where TRule : struct, IRule
        where T : struct, ILanes<T> => shape switch
        {
            KernelShape.OneLearner => GenericOneLearner<TRule, T>.Run,
            KernelShape.SharedStream => GenericLanes<TRule, T>.Run<SharedStream>,
            _ => GenericLanes<TRule, T>.Run<OwnStreams>,
        };
}
