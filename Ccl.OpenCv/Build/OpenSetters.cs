using System.IO;
using System.Linq;
using Microsoft.Build.Framework;
using Mono.Cecil;
using Mono.Cecil.Cil;

/// <summary>
/// Makes the options usable from C# 7.3, which cannot set an <c>init</c> property. For .NET Standard, each public
/// class's <c>init</c> becomes a <c>set</c>. A library that was compiled against that may run on .NET 8, where the two
/// have different signatures, so there each <c>init</c> stays and gains a hidden twin. C# cannot declare both.
/// </summary>
public sealed class OpenSetters : Microsoft.Build.Utilities.Task
{
    [Required]
    public string Assembly { get; set; }

    [Required]
    public string[] References { get; set; }

    [Required]
    public string Framework { get; set; }

    private bool KeepsInit => Framework != "netstandard2.0";

    public override bool Execute()
    {
        using (var resolver = new DefaultAssemblyResolver())
        {
            resolver.GetSearchDirectories().ToList().ForEach(resolver.RemoveSearchDirectory);
            References.Select(Path.GetDirectoryName).Distinct().ToList().ForEach(resolver.AddSearchDirectory);
            var reading = new ReaderParameters
            {
                AssemblyResolver = resolver,
                ReadWrite = true,
                SymbolReaderProvider = new DefaultSymbolReaderProvider(throwIfNoSymbol: false),
                ReadingMode = ReadingMode.Immediate,
            };
            using (var module = ModuleDefinition.ReadModule(Assembly, reading))
            {
                Rewrite(module);
                module.Write(new WriterParameters { WriteSymbols = module.HasSymbols, DeterministicMvid = true });
            }
        }

        return true;
    }

    private static void AddTwin(MethodDefinition init)
    {
        var twin = new MethodDefinition(init.Name, init.Attributes, init.Module.TypeSystem.Void);
        twin.Parameters.Add(
            new ParameterDefinition("value", ParameterAttributes.None, init.Parameters[0].ParameterType));
        ILProcessor body = twin.Body.GetILProcessor();
        body.Emit(OpCodes.Ldarg_0);
        body.Emit(OpCodes.Ldarg_1);
        body.Emit(OpCodes.Call, init);
        body.Emit(OpCodes.Ret);
        init.DeclaringType.Methods.Add(twin);
    }

    private void Rewrite(ModuleDefinition module)
    {
        var inits = module.Types.Where(type => type.IsPublic).SelectMany(type => type.Methods)
            .Where(method => method.IsPublic && method.IsSetter && method.ReturnType.IsRequiredModifier).ToList();
        TypeReference marker = ((RequiredModifierType)inits[0].ReturnType).ModifierType;
        foreach (MethodDefinition init in inits.Where(method => !method.DeclaringType.IsValueType))
        {
            if (KeepsInit)
            {
                AddTwin(init);
            }
            else
            {
                init.ReturnType = module.TypeSystem.Void;
            }
        }

        // Structs keep init everywhere. For .NET Standard its marker is our own type, which such a library will name.
        if (KeepsInit)
        {
            module.ExportedTypes.Add(
                new ExportedType(marker.Namespace, marker.Name, module, marker.Scope) { IsForwarder = true });
        }
    }
}
