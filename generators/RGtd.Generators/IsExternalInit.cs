namespace System.Runtime.CompilerServices;

/// <summary>Lets records compile for .NET Standard 2.0, which generators must target.</summary>
internal static class IsExternalInit;
