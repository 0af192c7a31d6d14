# Inherit this from a product makefile. It takes three optional variables:
#   APPFLOW_FLAGS     a text file of NAME=VALUE lines: defaults for the DeviceConfig flags
#   APPFLOW_CONFIG    a binary appflow.v1.Config
#   APPFLOW_PROFILES  launch profiles

PRODUCT_PACKAGES += libappflow_jni

# Not a product variable, so a BoardConfig.mk that assigns it with := drops this directory.
SYSTEM_EXT_PRIVATE_SEPOLICY_DIRS += external/appflow/android-adapter/aosp/sepolicy

PRODUCT_COPY_FILES += \
    $(foreach f,$(APPFLOW_FLAGS),$(f):$(TARGET_COPY_OUT_SYSTEM_EXT)/etc/appflow/flags) \
    $(foreach f,$(APPFLOW_CONFIG),$(f):$(TARGET_COPY_OUT_SYSTEM_EXT)/etc/appflow/config.pb) \
    $(foreach f,$(APPFLOW_PROFILES),$(f):$(TARGET_COPY_OUT_SYSTEM_EXT)/etc/appflow/profiles/$(notdir $(f)))
