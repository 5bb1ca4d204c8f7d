package dev.varve.algorithms.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Loads the vector kernel, which is compiled separately because a JVM lacks its module by default. */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    /** Set once. A kernel has no state. */
    private static final AtomicReference<@Nullable Kernel> LOADED = new AtomicReference<>();

    private VectorModule() {}

    /** Falls back to the scalar kernel if the module is unavailable. */
    static Kernel kernel() {
        Kernel known = LOADED.get();
        return known != null ? known : loadOnce();
    }

    /** Until the kernel is loaded, this only tests that the module can be. */
    static boolean isAvailable() {
        Kernel known = LOADED.get();
        if (known != null) {
            return !(known instanceof ScalarKernel);
        }
        return ModuleLayer.boot().findModule(NAME).isPresent()
                || Object.class.getModule().isExported("jdk.internal.module", VectorModule.class.getModule());
    }

    private static synchronized Kernel loadOnce() {
        Kernel known = Objects.requireNonNullElseGet(LOADED.get(), VectorModule::load);
        LOADED.set(known);
        return known;
    }

    private static Kernel load() {
        try {
            if (ModuleLayer.boot().findModule(NAME).isEmpty()) {
                // --add-modules prints a warning at every start. The command's manifest allows this silent way.
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, NAME);
            }
            return hasFusedMultiplyAdd()
                    ? Class.forName(VectorModule.class.getPackageName() + ".VectorKernel")
                            .asSubclass(Kernel.class)
                            .getDeclaredConstructor()
                            .newInstance()
                    : new ScalarKernel();
        } catch (ReflectiveOperationException | LinkageError | IllegalArgumentException unavailable) {
            return new ScalarKernel();
        }
    }

    /** Without this instruction, the JVM emulates each multiply-add with {@code BigDecimal}. */
    private static boolean hasFusedMultiplyAdd() {
        return Boolean.parseBoolean(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .getVMOption("UseFMA")
                .getValue());
    }
}
