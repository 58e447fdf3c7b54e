package io.twolane.lake.store;

import software.amazon.awssdk.auth.signer.S3SignerExecutionAttribute;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.SdkHttpRequest;

/** Sends an empty object as it is. The SDK would send one signed chunk of nothing, which Ceph's gateway refuses. */
public final class EmptyUploads implements ExecutionInterceptor {
    @Override
    @SuppressWarnings("deprecation") // Its successor is set as a client is built, which Hadoop does.
    public SdkHttpRequest modifyHttpRequest(Context.ModifyHttpRequest context, ExecutionAttributes attributes) {
        if (context.requestBody().flatMap(RequestBody::optionalContentLength).orElse(-1L) == 0) {
            attributes.putAttribute(S3SignerExecutionAttribute.ENABLE_CHUNKED_ENCODING, false);
        }
        return context.httpRequest();
    }
}
